read-from-contacts: j decidedBy s; s suggests "keyed"; j contactEffect "keyed"; j actsThrough m;
  m firstFeature a; m secondFeature b => j isReadAs "keyed" | suggests "keyed" -> suggests "turns"
bolted-joint: j isReadAs "clamped"; j firstArtifact a; j secondArtifact b; s passesThrough a;
  s passesThrough b => j is BoltedJoint; j clampedBy s | s passesThrough b -> t passesThrough b
pressed-by-screw: j isReadAs "clamped"; j decidedBy s; s pressingScrews 1 => j is BoltedJoint
  | 1 -> 0
screw-in-place: j contactEffect "screwed"; j actsThrough m; m innerFeature f; f featureOf s;
  m outerFeature h => j is BoltedJoint; j clampedBy s | screwed -> shared
one-screw-joint: j isReadAs "one screw"; j actsThrough m; m innerFeature f; f featureOf s
  => j is BoltedJoint; j clampedBy s; j jointDoubt "one screw is taken to clamp, and may be a pivot"
  | one screw -> turns
seated-joint: j contactEffect "held"; j actsThrough m; m is HoldingMate => j is SeatedJoint | held -> shared
ruled-joint: j isReadAs "fixed" => j is FixedConnection | fixed -> turns
keyed-hub: j isReadAs "keyed" => j is HubJoint | keyed -> turns
pressed-hub: j isReadAs "pressed" => j is HubJoint;
  j jointDoubt "a hub with no key is taken as pressed on, and may run free" | pressed -> turns
dowelled-joint: j isReadAs "two axes" => j is DowelledJoint | two axes -> holes
hole-pattern-joint: j isReadAs "holes" => j is HolePatternJoint;
  j jointDoubt "aligned holes are taken as screwed together" | holes -> two axes
nested-joint: j isReadAs "nested" => j is NestedJoint | nested -> resting
carried-joint: j isReadAs "carried" => j is CarriedJoint | carried -> pressed
resting-joint: j isReadAs "resting" => j is RestingJoint;
  j readingDoubt "nothing is drawn to hold these, so they are taken as fixed" | resting -> nested
lying-joint: j isReadAs "lies" => j is RestingJoint;
  j jointDoubt "parts that lie flat on each other are taken as welded or glued" | lies -> nested
indirect-joint: j contactEffect "indirect"; j actsThrough m => j is IndirectJoint | indirect -> shared
tied-joint: j isTie true => j is IndirectJoint | true -> false
pivot: j isReadAs "turns" => j is Pivot | turns -> slides
pivot-on-screw: j isReadAs "turns on screw" => j is Pivot;
  j jointDoubt "one screw is taken as a pivot, and may clamp" | turns on screw -> slides
slide: j isReadAs "slides" => j is Slide | slides -> turns
assumed-slide: j isReadAs "may slide" => j is Slide;
  j jointDoubt "a part with room to travel is taken to slide, and may be held" | may slide -> turns
ram-slide: j isReadAs "ram" => j is Slide;
  j jointDoubt "a part with room to travel is taken to slide, and may be held" | ram -> turns
bare-shaft: j isReadAs "bare shaft" => j is Slide;
  j readingDoubt "nothing holds this shaft along its axis, so it is taken to slide as well as turn"
  | bare shaft -> turns
slot-joint: j isReadAs "slot" => j is SlotJoint | slot -> slides
ball-joint: j isReadAs "swivels" => j is BallJoint | swivels -> turns
cam-joint: j isReadAs "follows" => j is CamJoint;
  j jointDoubt "a curved contact is taken as a cam and its follower, and may be a stop" | follows -> stops
rolling-rims: j isReadAs "rolls" => j is CamJoint;
  j readingDoubt "two rims touch, and are taken to roll as gears whose teeth are not drawn" | rolls -> stops
belt-contact: j isReadAs "belt" => j is BeltContact;
  j jointDoubt "a belt is taken to run without slip, on the middle of its thickness" | belt -> stops
stop: j isReadAs "stops" => j is EndStop | stops -> nothing
shared-contact: j contactEffect "shared"; j actsThrough m => j is SharedContact | shared -> indirect
spring-contact: j contactEffect "yields"; j associatesArtifact p; p is YieldingPart => j is SpringContact
  | yields -> shared
chance-contact: j isReadAs "nothing" => j is ChanceContact | nothing -> stops
unexplained-contact: j isReadAs "unexplained" => j is UnexplainedContact;
  j readingDoubt "these touch in a way that is not recognised" | unexplained -> nothing
undecided-contact: j contactEffect "undecided" => j is UnexplainedContact;
  j readingDoubt "these touch in a way that is not recognised" | undecided -> shared
revolute-by-contacts: p freeAxes "Z" => p is RevolutePair | Z -> z
prismatic-by-contacts: p freeAxes "z" => p is PrismaticPair | z -> Z
cylindrical-by-contacts: p freeAxes "Zz" => p is CylindricalPair | Zz -> Z
planar-by-contacts: p freeAxes "Zxy" => p is PlanarPair | Zxy -> Zx
pin-in-slot-by-contacts: p freeAxes "Zx" => p is PinInSlotPair | Zx -> Zxy
spherical-by-contacts: p freeAxes "XYZ" => p is SphericalPair | XYZ -> Z
sliding-curve-by-contacts: p freeAxes "Yx" => p is SlidingCurvePair | Yx -> Y
gear-by-contacts: p freeAxes "Y" => p is GearPair | "Y" -> "Yx"
