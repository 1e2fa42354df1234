; Saves, restores, restarts, and ends.
(script# 0)
(include sci.sh)
(use System)

(public
	keeper 0
)

(local
	[globals 100]
)

(instance keeper of Object
	(properties
		name {sci-fanmade}
	)

	(method (play)
		(if (GameIsRestarting)
			(return 2)
		)
		(SaveGame {game} 0 {first} {1.0})
		(RestoreGame {game} 101 {1.0})
	)

	(method (replay)
		(RestartGame)
	)
)
