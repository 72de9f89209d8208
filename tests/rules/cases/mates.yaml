running-fit: m is ShaftInHole; m drawnClearance 0.65 => m is RunningFit | 0.65 -> 0.66
wide-running-fit: m is ShaftInHole; m drawnClearance 1.0; m fitDiameter 20.1 => m is RunningFit | 20.1 -> 19.9
sloppy-fit: m is ShaftInHole; m drawnClearance 1.1; m fitDiameter 9.2; j hasFeatureAssociation m;
  j hasFeatureAssociation f; f is FaceOnFace => m is SloppyFit | 1.1 -> 0.65 | 9.2 -> 9.1 | 9.2 -> 22.1
  | 1.1; m fitDiameter 9.2 -> 1.11; m fitDiameter 10.0
bush-not-drawn: m is ShaftInHole; m fitProfile "wide" => m is RunningFit | wide -> round
bolt-hole: m is ShaftInHole; m innerFeature f; f featureOf s; s is Stud => m is BoltHole | Stud -> Pin
bolt-slot: m is ShaftInSlot; m innerFeature f; f featureOf s; s is Screw => m is BoltHole | Screw -> Pin
loose-screw: m is ShaftInHole; m fitProfile "round"; m drawnClearance 1.21; m fitDiameter 2.4;
  m innerFeature f; f featureOf r; r hasDesign d; d ownLength 24.5; d ownWidth 3.7 => r is Screw
  | 1.21 -> 1.2 | Diameter 2.4 -> Diameter 2.43 | 24.5 -> 23.9 | 3.7 -> 3.6 | round -> wide
stud-hole: t is ShaftInHole; t outerFeature b; b featureOf n; n is Nut; t innerFeature f;
  m innerFeature f; m is ShaftInHole => m is BoltHole | Nut -> Washer
threaded-pin-hole: t is TappedHole; t innerFeature f; f featureOf p; p is Pin; m innerFeature f;
  m is ShaftInHole => m is BoltHole | Pin -> Key
tapped-hole: m is ShaftInHole; m fitProfile "round"; m drawnClearance -0.36; m fitDiameter 5.0
  => m is TappedHole | -0.36 -> -0.34 | -0.36 -> -1.36 | round -> hexagon
fine-tapped-hole: m is ShaftInHole; m fitProfile "round"; m drawnClearance -0.61; m fitDiameter 24.0
  => m is TappedHole | -0.61 -> -0.6 | 24.0 -> 24.5 | -0.61 -> -6.5
screw-in-solid: m is ShaftInSolid; m fitProfile "round"; m fitDiameter 20.0; m innerFeature f;
  f featureOf r => r is Screw | 20.0 -> 20.1 | round -> oblique
self-tapped-hole: m is ShaftInSolid; m innerFeature f; f featureOf s; s is Screw
  => m is TappedHole; m is BoltHole | Screw -> Pin
clash-at-a-slant: m is ShaftInSolid; m fitProfile "oblique"; m innerFeature f; f featureOf s;
  t is ShaftInHole; t is TappedHole; t innerFeature e; e featureOf s => m is ClashingMate | oblique -> round
clash-beyond-nut: m is ShaftInSolid; m innerFeature f; f featureOf r; t is ShaftInHole; t innerFeature e;
  e featureOf r; t outerFeature b; b featureOf n; n is Nut => m is ClashingMate | Nut -> Washer
clash-beyond-ring: m is ShaftInSolid; m innerFeature f; f featureOf r; t is ShaftInHole; t innerFeature e;
  e featureOf r; t outerFeature b; b featureOf n; n is RetainingRing => m is ClashingMate
  | RetainingRing -> Washer
lead-screw-by-fits: t is TappedHole; t is ShaftInHole; t innerFeature f; t fitDiameter 10.0;
  f hasGeometry g; g length 51.0; f featureOf r; e featureOf r; m innerFeature e; m is RunningFit;
  m fitDiameter 7.8; t drawnClearance -2.0; t outerFeature b; b featureOf n; m outerFeature h;
  h featureOf o; o is Part => r is LeadScrew | 51.0 -> 50.0 | 7.8 -> 7.9 | h featureOf o -> h featureOf n
lead-screw-by-nut: t is ShaftInHole; t outerFeature b; b featureOf n; n is LeadNut; t innerFeature f;
  f featureOf r; f hasGeometry g; g length 41.0; t fitDiameter 8.0; n hasDesign d; d boreDiameter 7.9
  => r is LeadScrew | 41.0 -> 40.0 | 7.9 -> 8.1
lead-screw-by-tommy-bar: c is RunningFit; c innerFeature b; b hasGeometry g; g length 46.0; c outerFeature e;
  e hasGeometry h; h length 15.0; c fitDiameter 6.0; e featureOf r; f featureOf r; t innerFeature f;
  t is ShaftInHole; t fitDiameter 10.0; t drawnClearance 0.007; f hasGeometry k; k length 31.0; r hasDesign d;
  d ownWidth 29.0 => r is LeadScrew; c is HoldingMate
  | 46.0 -> 45.0 | Diameter 6.0 -> Diameter 10.0 | 0.007 -> 0.008 | 31.0 -> 30.0 | 29.0 -> 30.0 | 15.0 -> 6.0
passes-through: m is BoltHole; m innerFeature f; f featureOf s; m outerFeature h; h featureOf p
  => s passesThrough p | BoltHole -> RunningFit
screwed-into: m is TappedHole; m innerFeature f; f featureOf s; m outerFeature h; h featureOf p
  => s isScrewedInto p; s passesThrough p | TappedHole -> RunningFit
screwed-into-tight-hole: m is BoltHole; m drawnClearance -0.01; m innerFeature f; f featureOf s;
  m outerFeature h; h featureOf p => s isScrewedInto p | -0.01 -> 0.0
shoulder-fit: m is RunningFit; m innerFeature f; f featureOf s; s is ShoulderScrew; s hasDesign d;
  d nominalDiameter 6.0; m fitDiameter 6.7 => m is ShoulderFit | 6.7 -> 6.5 | ShoulderScrew -> Screw
shoulder-fit-by-nut: t is ShaftInHole; t outerFeature b; b featureOf n; n is Nut; n hasDesign d;
  d nominalDiameter 6.0; t innerFeature e; e featureOf s; f featureOf s; m innerFeature f;
  m is RunningFit; m fitDiameter 6.7 => m is ShoulderFit | 6.7 -> 6.5
nut-holds: m is ShaftInHole; m outerFeature b; b featureOf n; n is Nut => m is HoldingMate | Nut -> Spacer
washer-holds: m is BoltHole; m outerFeature b; b featureOf w; w is Washer => m is HoldingMate
  | BoltHole -> RunningFit
retaining-ring-holds: m is ShaftInHole; m associatesFeature f; f featureOf r; r is RetainingRing;
  m drawnClearance 0.1 => m is HoldingMate | 0.1 -> 0.11 | 0.1 -> -0.11
set-screw-holds: m is TipOnShaft; m innerFeature f; f featureOf s; s is SetScrew => m is HoldingMate
  | SetScrew -> Pin
plain-set-screw-holds: m is TipOnShaft; m innerFeature f; t innerFeature f; t is TappedHole
  => m is HoldingMate | TappedHole -> RunningFit
hexagon-holds: m is RunningFit; m fitProfile "hexagon" => m is HoldingMate | hexagon -> round
spline-holds: m is RunningFit; m fitProfile "spline" => m is HoldingMate | spline -> notched
notched-gear-holds: m is RunningFit; m fitProfile "notched"; m outerFeature b; b featureOf g; g is Gear
  => m is HoldingMate | notched -> round | Gear -> Spacer
bearing-seat-holds: m is RunningFit; m innerFeature f; f featureOf b; b is RollingBearing
  => m is HoldingMate | innerFeature -> outerFeature
bearing-ring-holds: m is RunningFit; m associatesFeature f; f featureOf r; r is BearingRing
  => m is HoldingMate | BearingRing -> Spacer
bearing-bore-turns: m is RunningFit; m outerFeature f; f featureOf b; b is RollingBearing; b hasDesign d;
  d boreDiameter 10.0; m fitDiameter 11.9 => m is TurningMate | 11.9 -> 12.1
raceways-turn: m is RacewayPair => m is TurningMate | RacewayPair -> OnRaceway
spring-yields: p is Spring; p is Part => p is YieldingPart | Spring -> Seal
hose-yields: p is Part; p hasDesign d; d ownLength 90.0; d label "Air_Hose 6mm" => p is YieldingPart
  | 6mm -> clip | Air_Hose -> Those
minor-part-rides: p is Washer; p is Part => p is RidingPart | Washer -> Gear
spacer-rides: p is Spacer; p hasDesign d; d boreDiameter 10.0; d outsideDiameter 23.9 => p is RidingPart
  | 23.9 -> 24.1
thrust-washer-rides: m is RacewayPair; m fitDiameter 10.0; m associatesFeature f; f featureOf r; r hasDesign d;
  d ownLength 16.0; d ownThickness 3.1 => r is RidingPart | 16.0 -> 17.0 | 3.1 -> 3.2
