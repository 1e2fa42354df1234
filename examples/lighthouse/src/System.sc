;;; Sierra Script 1.0 - (do not remove this comment)
; The root of the class library.
(script# 999)
(include sci.sh)

(class Object
	(properties)

	(method (new)
		(return (Clone self))
	)

	(method (init))

	(method (doit))

	(method (dispose)
		(DisposeClone self)
	)

	(method (yourself)
		(return self)
	)

	(method (respondsTo selector)
		(return (RespondsTo self selector))
	)

	(method (isKindOf kind)
		(return (or (== self kind) (and (IsObject -super-) (-super- isKindOf: kind))))
	)
)

; The kernel's GetEvent fills in these properties.
(class Event of Object
	(properties
		type evNULL
		message 0
		modifiers 0
		y 0
		x 0
	)
)
