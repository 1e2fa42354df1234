;;; Sierra Script 1.0 - (do not remove this comment)
; Shapes and text. The game has no pictures or views: it paints with these.
(script# 990)
(include game.sh)

(public
	Box 0
	Disc 1
	Caption 2
)

(procedure (Box x y width height colour)
	(Graph grFILL_BOX y x (+ y height) (+ x width) VISUAL colour -1 -1)
)

(procedure (Disc x y radius colour &tmp row half)
	(for ((= row (- radius))) (<= row radius) ((++ row))
		(= half (Sqrt (- (* radius (+ radius 1)) (* row row))))
		(Box (- x half) (+ y row) (+ half half 1) 1 colour)
	)
)

; A line of text with a shadow.
(procedure (Caption x y font colour text)
	(Write (+ x 1) (+ y 1) font ROCK text)
	(Write x y font colour text)
)

(procedure (Write x y font colour text)
	(Display text dsCOORD x y dsFONT font dsCOLOR colour dsBACKGROUND clTRANSPARENT)
)
