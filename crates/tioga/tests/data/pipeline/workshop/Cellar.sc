(script# 30)
(use Main)

(public
	Descend 0
)

(procedure (Descend game)
	(++ gScore)
	(game newRoom: 40)
)
