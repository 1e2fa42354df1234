(script# 40)
(use Hall)

(public
	attic 0
)

(instance attic of Lantern (properties))
