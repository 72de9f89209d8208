# What a shape judges, where its query only reports a fault that a hook has found. Each pattern
# matches the sound case: the hook had the same work to do, and found nothing wrong.

# Behavior and function
requirement-undetermined: $this a cpm:Requirement ; oam:heldAgainst [ a oam:ComputedBehavior ]
behavior-undetermined: $this a oam:IntendedBehavior ; oam:heldAgainst [ a oam:ComputedBehavior ]
amounts-unsuited: $this a oam:IntendedBehavior ; oam:appliesTo ?flow ;
  oam:heldAgainst [ a oam:IntendedBehavior ; oam:appliesTo/oam:feeds ?flow ]
steps-miss-amount: $this a oam:IntendedBehavior ; oam:appliesTo ?flow ;
  oam:heldAgainst [ a oam:IntendedBehavior ; oam:appliesTo ?inner ] .
  FILTER NOT EXISTS { ?inner oam:feeds ?flow }
converts-nothing: $this fb:functionFallsUnder fb:Convert ; cpm:hasInputFlow/fb:flowHasType [] ; oam:hasUsefulOutput []
flow-without-step: $this cpm:hasSubFunction [] ; cpm:hasInputFlow/fb:flowHasType []
step-with-loose-flow: $this cpm:hasSubFunction/cpm:hasInputFlow/fb:flowHasType []
function-within-itself: $this cpm:hasSubFunction []

# CAD models
fits-assumed: "[] oam:contactGap [] ; oam:contains/^oam:secondArtifact/oam:hasFeatureAssociation [ a oam:DetectedFit ]"
faces-assumed-loose: $this oam:contactGap [] ; oam:contains/^oam:secondArtifact/oam:hasFeatureAssociation [ a oam:FaceOnFace ]
joint-assumed: $this oam:contactGap [] ; oam:contains/^oam:secondArtifact/oam:hasFeatureAssociation/oam:isDetected true
joint-unexplained: $this oam:contactGap [] ; oam:contains/^oam:secondArtifact/oam:contactEffect []
oversize-shaft: $this oam:contactGap [] ; oam:contains/^oam:secondArtifact/oam:hasFeatureAssociation [ a oam:ShaftInHole ]
solid-untested: $this oam:contactGap [] ; oam:contains/oam:hasDesign/cpm:hasGeometry/oam:shapeDigest []
import-assumed: $this oam:importedFrom []
import-incomplete: $this oam:importedFrom []
not-an-assembly: $this a oam:Assembly ; oam:importedFrom "STEP"

# Stack-ups, sizes and fits
allocation-impossible: $this oam:allocatedBy [] ; oam:worstCaseLow []
chain-undetermined: $this oam:worstCaseLow []
chain-second-path: $this oam:worstCaseLow [] ; oam:fromFeature []
chain-fails-to-close: $this oam:extremeLow []
limits-disagree: $this oam:toleranceClass [] ; oam:minSize [] ; oam:maxSize []
unknown-tolerance-class: $this oam:toleranceClass [] ; oam:nominalSize []
size-outside-limits: $this oam:sizeName [] ; oam:minSize [] ; oam:toleranceOf/cpm:hasGeometry []
size-off-nominal: $this oam:sizeName [] ; oam:nominalSize [] ; oam:toleranceOf/cpm:hasGeometry []
condition-without-size: $this oam:hasTolerance/oam:hasMaterialCondition oam:MMC
datum-condition-without-size: $this oam:hasTolerance/oam:datumAtMMC []
fit-undetermined: $this oam:intendedFit [] ; oam:minClearance []
press-fit-too-tight: $this oam:hasRealizer [ a oam:PressFitting ] ; oam:hasSizesCompared true
sides-not-stated: $this oam:hasInsertion/oam:insertedAs "unknown"
thread-in-plain-hole: $this oam:hasFastenerCheck/oam:checkedHole/cpm:hasGeometry [ a oam:Cylinder ]
shank-in-thread: $this oam:hasInsertion/oam:insertedInto/cpm:hasGeometry [ a oam:Thread ]
fastener-too-large: $this oam:hasFastenerCheck/oam:fastenerClearance []
thread-hands-differ: $this oam:hasInsertion/oam:insertedAs "thread"
fastener-undetermined: $this oam:hasFastenerCheck/oam:fastenerDemand []
fastener-not-understood: $this oam:hasFastenerCheck/oam:fastenerDemand []

# Kinematics
gear-askew: $this oam:hasPair/oam:centreDistance []
gears-not-held: $this oam:hasPair/oam:centreDistance []
bearing-load-undetermined: $this oam:ratingLife []
life-undetermined: $this oam:ratingLife [] ; oam:hasDuty/oam:serviceLife []
motion-undetermined: $this oam:hasPair/oam:firstFrame [] ; oam:angularRate []
mobility-unconfirmed: $this oam:mobility [] ; oam:hasLoop []
too-few-drives: $this oam:degreesOfFreedom 1 . [] oam:driveAngularRate []
fixed-with-moving-pair: $this a oam:FixedConnection ; oam:hasPair []
movable-but-held: $this a oam:MovableConnection ; oam:freeRotations []
fixed-by-nothing: $this a oam:FixedConnection ; oam:hasRealizer []
pair-frames-apart: $this oam:hasPair [ oam:firstFrame [] ; oam:secondFrame [] ]
pair-off-features: $this oam:hasPair/oam:firstFrame [] ; oam:hasFeatureAssociation/oam:freeRotations []
pair-not-held: $this oam:hasPair [] ; oam:freeRotations [] . FILTER NOT EXISTS { $this oam:impliesPair [] }
constraint-unsuited: $this oam:hasRepresentation/oam:hasConstraint [] ; oam:freeRotations []
constraint-angle-not-met: $this oam:hasRepresentation/oam:hasConstraint [] ; oam:freeRotations []
mate-undetermined: $this oam:hasFeatureAssociation/oam:freeRotations []
path-undetermined: $this oam:pathGap []

# Structure
contains-itself: $this oam:hasComponent/oam:hasComponent []
part-has-components: $this a oam:Part
undefined-reference: $this oam:associatesFeature []
stray-values: $this oam:diameter []
unknown-term: $this a oam:Part
unconnected-product: $this oam:hasComponent/oam:inAssociation []
