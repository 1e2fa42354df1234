;;; Sierra Script 1.0 - (do not remove this comment)
(script# 40)

(public
	Tripled 3
)

(procedure (Tripled value)
	(return (* value 3))
)
