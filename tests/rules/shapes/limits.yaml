# For each shape that compares numbers, facts as in ../cases/. Of `within/beyond`, the first number
# keeps the shape quiet and the second makes it fire. A shape has a case for each of its limits.

# Behavior and function
risk-without-action:
  - f severityRating 8/9
  - f severityRating 5; f riskPriority 99/100
rating-out-of-range:
  - f is FailureMode; f severityRating 10/11
  - f is FailureMode; f detectionRating 1/0
wrong-gain:
  - f functionFallsUnder Increment; f gain 1.01/1.0
  - f functionFallsUnder Decrement; f gain 0.99/1.0
power-from-nothing: [f powerIn 100.0; f powerOut 100.9/101.1]

# Stack-ups
worst-case-out-of-limits:
  - c resultUnit "mm"; c worstCaseLow 1.0/0.999; c worstCaseHigh 2.0; c chainMinimum 1.0
  - c resultUnit "mm"; c worstCaseLow 1.0; c worstCaseHigh 2.0/2.001; c chainMaximum 2.0
extremes-out-of-limits:
  - c resultUnit "mm"; c extremeLow 1.0/0.999; c extremeHigh 2.0; c chainMinimum 1.0
  - c resultUnit "mm"; c extremeLow 1.0; c extremeHigh 2.0/2.001; c chainMaximum 2.0
rss-out-of-limits:
  - c judgedBy RootSumSquareMethod; c resultUnit "mm"; c rssLow 1.0/0.999; c rssHigh 2.0; c chainMinimum 1.0
  - c judgedBy RootSumSquareMethod; c resultUnit "mm"; c rssLow 1.0; c rssHigh 2.0/2.001; c chainMaximum 2.0
chain-rss-misleads:
  - c judgedBy RootSumSquareMethod; c rssLow 1.0; c rssHigh 2.0; c resultIsNormal true; c normalRejects 5400.0/5401.0
chain-cpk-too-low: [c requiredCpk 1.33; c resultMean 5.0; c resultCpk 1.33/1.329]
chain-rejects-too-high: [c allowedRejects 100.0; c resultIsNormal true; c normalRejects 100.0/100.1]
chain-too-few-samples:
  - c allowedRejects 100.0; c resultIsNormal false; c sampledCount 1000; c sampledRejects 0.0;
    c sampledRejectsHigh 100.0/100.1
chain-without-limits: [c is ToleranceChain; c chainMinimum 2.0/2.001; c chainMaximum 2.0]

# Sizes, fits and fasteners
size-outside-limits:
  - t toleranceOf f; t sizeName "width"; t nominalSize 100.0; t maxSize 101.0; t drawnSize 102.9/103.1
  - t toleranceOf f; t sizeName "width"; t nominalSize 100.0; t minSize 99.0; t drawnSize 97.1/96.9
size-off-nominal:
  - t toleranceOf f; t sizeName "width"; t nominalSize 100.0; t maxSize 101.0; t drawnSize 103.1/102.9
  - t toleranceOf f; t sizeName "width"; t nominalSize 100.0; t minSize 99.0; t drawnSize 96.9/97.1
reversed-limits: [f hasTolerance t; t minSize 10.0/10.001; t maxSize 10.0]
dimension-disagrees: [t toleranceOf p; t nominalSize 10.0; t drawnDistance 10.0009/10.0011]
clearance-not-allowed:
  - m firstFeature f; m secondFeature g; m leastAllowedClearance 0.01; m greatestAllowedClearance 0.05;
    m minClearance 0.0095/0.0094; m maxClearance 0.05
  - m firstFeature f; m secondFeature g; m leastAllowedClearance 0.01; m greatestAllowedClearance 0.05;
    m minClearance 0.01; m maxClearance 0.0505/0.0506
thread-diameters-differ:
  - c hasInsertion i; i insertedAs "thread"; i insertedInto h; i insertedFeature s; i holeSize 10.0;
    i insertedSize 10.049/10.051
thread-pitches-differ:
  - c hasInsertion i; i insertedAs "thread"; i insertedInto h; i insertedFeature s; i holeSize 10.0;
    i insertedSize 10.0; h hasGeometry a; a threadPitch 1.0; s hasGeometry b; b threadPitch 1.0049/1.0051
shank-in-thread:
  - c hasInsertion i; i insertedAs "jam"; i insertedInto h; i insertedFeature s; i holeSize 10.0;
    i insertedSize 8.9/9.1
fastener-interference:
  - c hasFastenerCheck k; k checkedHole h; k fastenerClearance 0.4; k fastenerDemand 0.4/0.401

# Geometric tolerances
negative-zone: [t magnitude 0.0/-0.001]
form-looser-than-zone:
  - f hasGeometry g; g is Plane; f hasTolerance t; f hasTolerance u; t is FlatnessTolerance;
    u is ParallelismTolerance; u magnitude 0.1; t magnitude 0.1/0.101
form-looser-than-size:
  - f is FeatureOfSize; f hasTolerance t; f hasTolerance u; t is CircularityTolerance;
    u sizeName "diameter"; u minSize 10.0; u maxSize 10.1; t magnitude 0.1/0.101
form-looser-than-dimension:
  - f hasTolerance t; t is FlatnessTolerance; d toFeature f; d minSize 10.0; d maxSize 10.1;
    t magnitude 0.1/0.101
concentricity-off-axis: [f hasTolerance t; t datumAxisOffset 0.0009/0.0011]

# Geometry
unrecognised-faces:
  - a contactGap 0.01; a hasComponent p; p hasDesign d; d label "plate"; d hasForm f; f hasGeometry g;
    g faceCount 6; g unrecognisedFaceCount 0/1
frame-without-axis:
  - f originX 0.0; f originY 0.0; f originZ 0.0; f axisX 0.0; f axisY 0.0; f axisZ 0.0000000000011/0.0000000000009
frame-with-parallel-axes:
  - f axisX 0.0; f axisY 0.0; f axisZ 1.0; f referenceY 0.0; f referenceZ 1.0; f referenceX 0.0000011/0.0000009
feature-size: [g is Cylinder; g diameter 0.001/0.0]
overall-size: [p mass 0.0/-0.001]
ring-has-width: [g diameter 10.0; g innerDiameter 9.999/10.0]

# Kinematics
gear-module: [c hasPair p; p firstModule 1.0; p secondModule 1.00009/1.00011]
gear-size: [c hasPair p; p firstWorkingModule 1.0; p secondWorkingModule 1.0049/1.0051]
gear-size-and-module: [c hasPair p; p firstModule 1.0; p firstWorkingModule 1.059/1.061]
gear-pressure-angle: [c hasPair p; p firstPressureAngle 0.35; p secondPressureAngle 0.3509/0.3511]
gear-centre-distance:
  - c hasPair p; p pitchDistance 80.0; p centreDistanceAllowance 0.1; p centreDistance 80.1/80.101
gear-faces-apart: [c hasPair p; p faceOverlap 0.001/0.0]
gear-helix: [c hasPair p; p helixError 0.0019/0.0021]
planet-spacing: [c hasPair p; p spacingNote "three planets"; p spacingError 0.019/0.021]
bearing-life-short: [b ratingLife 3600000.0/3599000.0]
rating-exceeded: [p hasRatings r; r topTorque 10.0; p hasWorkingLoad w; w topTorque 10.0/10.001]
efficiency-unused:
  - c hasPair p; p is GearPair; c efficiency 1.0/1.001
  - c hasPair p; p is GearPair; c efficiency 0.001/0.0
rotation-out-of-range:
  - c hasPair p; p hasPairRange r; p hasPairValue v; r lowerRotationZ 0.0; v rotationZ 0.0/-0.001
  - c hasPair p; p hasPairRange r; p hasPairValue v; r upperRotationX 1.0; v rotationX 1.0/1.001
translation-out-of-range:
  - c hasPair p; p hasPairRange r; p hasPairValue v; r lowerTranslationZ 0.0; v translationZ 0.0/-0.001
  - c hasPair p; p hasPairRange r; p hasPairValue v; r upperTranslationY 1.0; v translationY 1.0/1.001
path-broken:
  - e pathTwist 0.0; e pathGap 0.0009/0.0011
  - e pathGap 0.0; e pathTwist 0.0009/0.0011
path-kinked: [e pathKink 0.009/0.011]
