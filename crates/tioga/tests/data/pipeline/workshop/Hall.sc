(script# 20)
(use Main)
(use System)
(use Tools)

(public
	hall 0
)

(class Lantern of Lamp (properties))

(instance hall of Object
	(properties)

	(method (doit)
		(++ gVisits)
		(Report (Twice 21))
		(Report (IsObject (ScriptID 10 1)))
		(Report (IsObject (Torch new:)))
	)
)
