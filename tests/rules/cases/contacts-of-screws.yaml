tapped-hole-holds-post: s is TappedSeat; s hasScrew false => s suggests "screwed" | false -> true
screws-clamp: s is SharedScrews; s sharedAxes 2 => s suggests "clamped" | 2 -> 1
screw-clamps: s is SingleScrew => s suggests "one screw" | SingleScrew -> SharedScrews
screw-could-turn: s is SingleScrew; s freedomsBefore 1; s isOnRotor false => s is FreeScrew
  | 1 -> 0 | false -> true
screw-leaves-play: s is FreeScrew; s isScrewSeated false; s endPlay 0.004 => s suggests "turns on screw"
  | 0.004 -> 0.003 | false -> true
body-is-link: b isOnOneAxis false => b servesAs "link" | false -> true
paired-body-is-link: b pairsOfBody 1 => b servesAs "link" | 1 -> 0
screw-joins-links: s is FreeScrew; s isInLoop true; s ownBody a; a servesAs "link"; s otherBody b;
  b servesAs "link" => s suggests "turns on screw" | true -> false
screw-bears-pulley: s is FreeScrew; s otherBody b; b isBelted true; b isOnOneAxis true
  => s suggests "turns on screw" | Belted true -> Belted false
screw-bears-wheel: s is FreeScrew; s isInFork true; s ownBody w; w isOnOneAxis true; w roundShare 0.8;
  s isScrewSeated false; s widthInDiameters 2.41 => s suggests "turns on screw"
  | Fork true -> Fork false | Axis true -> Axis false | 0.8 -> 0.7 | false -> true | 2.41 -> 2.4
screw-joins-eyes: s is FreeScrew; s ownEye 101.0; s otherEye 102.0; s isScrewSeated false
  => s suggests "turns on screw" | 101 -> 100 | 102 -> 100 | false -> true
screw-bears-eye: s is FreeScrew; s ownEye 101.0; s isInFork true; s isScrewSeated false
  => s suggests "turns on screw" | 101 -> 100 | true -> false | false -> true
precedence-of-screws: s is SingleScrew => s precedence "turns on screw, one screw"
