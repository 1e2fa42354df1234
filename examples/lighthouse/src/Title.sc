;;; Sierra Script 1.0 - (do not remove this comment)
(script# TITLE)
(include game.sh)
(use Main)
(use Game)
(use Paint)
(use Scenery)

(public
	title 0
)

(instance title of Room
	(properties)

	(method (draw)
		(DrawDusk)
		(DrawLighthouse)
		(Caption 30 44 LARGE_FONT CHALK {Lighthouse})
		(Caption 32 78 SMALL_FONT GLOW {Press any key})
	)

	(method (press)
		(= gNextRoom CAPE)
	)
)
