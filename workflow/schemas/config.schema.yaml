$schema: https://json-schema.org/draft/2020-12/schema
title: swperc config
description: >-
  For editors, which use it to complete and explain keys. swperc.config does the checking, and
  also accepts the other spellings in docs/config.md. A test keeps the two in step.
type: object
additionalProperties: false
properties:
  seed: {description: Seeds the random numbers., type: integer, minimum: 0, maximum: 18446744073709551615}
  sites: {description: "L, the sites on the ring.", type: integer, minimum: 3, maximum: 1000000000}
  runs: {description: Independent graphs for each point., type: integer, minimum: 1, maximum: 10000000}
  runs_per_job: {description: "Changes how work is split, never a result.", type: integer, minimum: 1, maximum: 10000000}
  thresholds: {description: The points of Figure 2., $ref: "#/$defs/entries"}
  outbreaks: {description: The curves of Figure 3., $ref: "#/$defs/entries"}
  supplement:
    description: What the supplement target adds.
    type: object
    additionalProperties: false
    properties:
      runs_factor: {description: "Multiplies runs, except on the ladder.", $ref: "#/$defs/factor"}
      thresholds: {description: Thresholds against phi., $ref: "#/$defs/entries"}
      phase_diagram: {description: Points on the critical line., $ref: "#/$defs/entries"}
      cluster_sizes: {description: Cluster sizes against p., $ref: "#/$defs/entries"}
      local_clusters: {description: Counts of local clusters; no phi., $ref: "#/$defs/entries"}
      outbreaks: {description: More outbreaks., $ref: "#/$defs/entries"}
      extrapolation: {description: Thresholds to take to infinite size., $ref: "#/$defs/entries"}
      sweep_cost: {description: Plain sweeps whose operations are counted., $ref: "#/$defs/entries"}
      ladder:
        description: The sizes for extrapolation and sweep_cost.
        type: array
        items:
          type: object
          additionalProperties: false
          required: [sites_factor, runs_factor]
          properties:
            sites_factor: {description: Multiplies sites., $ref: "#/$defs/factor"}
            runs_factor: {description: Multiplies runs., $ref: "#/$defs/factor"}

$defs:
  factor: {type: number, minimum: 0.000001, maximum: 1000}
  entries:
    type: array
    items:
      description: The product of its axes.
      type: object
      additionalProperties: false
      required: [model, k]
      properties:
        model:
          description: Which probability is p.
          anyOf: [&model {enum: [site, bond]}, {type: array, items: *model}]
        k:
          description: Neighbours on either side.
          anyOf: [&k {type: integer, minimum: 1, maximum: 1000}, {type: array, items: *k}]
        phi:
          description: Shortcuts for each bond of the ring.
          anyOf: [&phi {type: number, minimum: 0, maximum: 10000}, {type: array, items: *phi}, $ref: "#/$defs/range"]
        p: {description: The probability that model names., $ref: "#/$defs/probabilities"}
        p_fixed: {description: The other probability; 1 by default., $ref: "#/$defs/probabilities"}
        index_case:
          description: Where an outbreak starts; largest_cluster by default.
          anyOf: [&start {enum: [largest_cluster, random]}, {type: array, items: *start}]
  probabilities:
    anyOf: [&p {type: number, minimum: 0, maximum: 1}, {type: array, items: *p}, $ref: "#/$defs/range"]
  range:
    description: Log-spaced for phi, evenly spaced for probabilities.
    type: object
    additionalProperties: false
    required: [from, to, points]
    properties:
      from: {type: number}
      to: {type: number}
      points: {type: integer, minimum: 1, maximum: 20000}
