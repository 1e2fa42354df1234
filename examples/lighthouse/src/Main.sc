;;; Sierra Script 1.0 - (do not remove this comment)
; The game object and the globals.
(script# 0)
(include game.sh)
(use Game)
(use Keys)

(public
	lighthouse 0
	Log 1
)

; The first fourteen globals are where Sierra's games have them, since ScummVM reads some.
(local
	gEgo
	gGame
	gRoom
	gSpeed
	gQuit
	[gUnused 6]
	gRoomNumber
	gPreviousRoom
	gNextRoom
	gLampLit
	gLog
)

; Adds a line to log.txt, which lies among the saved games. The arguments are those of Format.
(procedure (Log &tmp [line 40])
	(Format @line &rest)
	(FileIO fiWRITE_STRING gLog @line)
	(FileIO fiWRITE_STRING gLog {\n})
)

(instance lighthouse of Game
	(properties
		name {sci-fanmade} ; ScummVM recognises a game by this name
	)

	(method (init)
		(= gLog (FileIO fiOPEN {log.txt} fCREATE))
		(LoadKeys)
		(= gNextRoom TITLE)
	)

	(method (dispose)
		(FileIO fiCLOSE gLog)
	)
)
