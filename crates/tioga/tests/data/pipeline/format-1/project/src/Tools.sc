(script# 10)
(include sizes.sh)
(use System)

(public
	Twice 0
	toolbox 1
	Thrice 3
)

(procedure (Twice n) (return (* n 5)))
(procedure (Thrice n) (return (* n 3)))

(class Lamp of Object
	(properties watts WATTS lit 0)
)

(class Torch of Object (properties))
(class Spare of Object (properties name {SparePart}))
(instance toolbox of Object (properties))
