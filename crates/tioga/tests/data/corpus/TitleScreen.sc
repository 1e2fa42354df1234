;;; Sierra Script 1.0 - (do not remove this comment)
; Replaces script 100 of SCI Companion's template: reports to out.txt, and ends the game.
(script# 100)
(include sci.sh)
(use Main)
(use Game)
(use System)

(public
	rm100 0
)

(local
	out
)

(procedure (Say label value &tmp [line 40])
	(Format @line {%s %d\n} label value)
	(FileIO fiWRITE_STRING out @line)
)

(class Beacon of Object
	(properties
		candlepower 40
	)

	(method (brighten amount)
		(return (+= candlepower amount))
	)
)

(instance beacon of Beacon
	(properties
		candlepower 50
	)
)

(instance rm100 of Room
	(properties
		picture 100
	)

	(method (init)
		(super init:)
		(= out (FileIO fiOPEN {out.txt} fCREATE))
		(Say {new-class} (beacon brighten: (Abs -5)))
		(Say {clone-of-new-class} ((Beacon new:) candlepower?))
		(Say {original-method} (beacon isKindOf: Object))
		(Say {global} gMaxScore)
		(Say {original-procedure} (Max 3 9 4))
		(Bset 0)
		(Say {procedure-of-script-0} (Btest 0))
		(FileIO fiCLOSE out)
		(= gQuitGame TRUE)
	)
)
