$schema: https://json-schema.org/draft/2020-12/schema
description: A finetsp config. README.md in this folder explains each key.
type: object
additionalProperties: false
properties:
  <<: &limits
    seeds: {type: integer, minimum: 1, maximum: 1000}
    budget_seconds: {$ref: "#/$defs/seconds"}
    rounds: {type: integer, minimum: 1, maximum: 1000}
    timeout_seconds: {$ref: "#/$defs/seconds"}
    memory_gib: {type: number, exclusiveMinimum: 0, maximum: 1048576}
  preset: {$ref: "#/$defs/preset"}
  only: {type: [array, string, "null"], items: {type: string}}
  families: {type: [array, string, "null"], items: {type: string}}
  headline: {type: [boolean, integer]}
  announce: {type: [boolean, integer]}
  config_file: {type: [string, "null"]}
  presets:
    type: object
    propertyNames: {$ref: "#/$defs/preset"}
    additionalProperties: {$ref: "#/$defs/limits"}
  experiments:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/experiment"}
  answers:
    type: array
    items: {$ref: "#/$defs/answer"}
  files:
    type: [array, string]
    items: {type: string}

$defs:
  preset: {enum: [smoke, quick, full]}
  name:
    type: string
    pattern: ^[A-Za-z0-9][A-Za-z0-9_-]{0,63}(?![\s\S])
    description: a name of letters, digits, _ and -, starting with a letter or digit
  function:
    type: string
    pattern: ^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*:[A-Za-z_]\w*(?![\s\S])
    description: of the form module:function
  seconds: {type: number, exclusiveMinimum: 0, maximum: 604800}
  size: {type: integer, minimum: 4, maximum: 1073741824}
  claim: {type: [string, number]}
  clock: {enum: [cpu, wall]}
  command: {type: array, minItems: 1, items: {type: [string, number]}}
  depends: {type: [array, string], items: {type: string}}
  instructions: {type: [boolean, object], additionalProperties: {type: string}}
  limits:
    type: object
    additionalProperties: false
    properties: *limits
  ladder:
    type: [array, object]
    items: {$ref: "#/$defs/size"}
    minItems: 1
    additionalProperties: false
    required: [from, to]
    properties:
      from: {$ref: "#/$defs/size"}
      to: {$ref: "#/$defs/size"}
      per_doubling: {type: integer, minimum: 1, maximum: 16}
  sizes:
    if: {type: object, anyOf: [{required: [smoke]}, {required: [quick]}, {required: [full]}]}
    then:
      propertyNames: {$ref: "#/$defs/preset"}
      additionalProperties: {$ref: "#/$defs/ladder"}
    else: {$ref: "#/$defs/ladder"}
  algorithm:
    type: [object, "null"]
    additionalProperties: false
    properties:
      function: {$ref: "#/$defs/function"}
      claim: {$ref: "#/$defs/claim"}
      command: {$ref: "#/$defs/command"}
      clock: {$ref: "#/$defs/clock"}
      depends: {$ref: "#/$defs/depends"}
      second_claim: {$ref: "#/$defs/claim"}
      setup_claim: {$ref: "#/$defs/claim"}
      memory_claim: {$ref: "#/$defs/claim"}
      departure: {type: string}
      sizes: {$ref: "#/$defs/sizes"}
      up_to:
        if: {type: object}
        then:
          propertyNames: {$ref: "#/$defs/preset"}
          additionalProperties: {$ref: "#/$defs/end"}
        else: {$ref: "#/$defs/end"}
  end:
    if: {type: string}
    then: {const: all}
    else: {$ref: "#/$defs/size"}
  names: {type: array, minItems: 1, items: {type: string}}
  answer:
    type: object
    additionalProperties: false
    required: [title, claim, experiments, algorithms]
    properties:
      theorem: {type: [string, integer]}
      title: {type: string}
      claim: {$ref: "#/$defs/claim"}
      experiments: {$ref: "#/$defs/names"}
      algorithms: {$ref: "#/$defs/names"}
      headline: {enum: [crossover, growth, table, details]}
      heading: {type: string}
      caveat: {type: string}
  experiment:
    type: object
    additionalProperties: false
    required: [algorithms]
    properties:
      problem: {type: string}
      k: {type: integer}
      theorem: {type: [string, integer]}
      title: {type: string}
      figure: {$ref: "#/$defs/name"}
      clock: {$ref: "#/$defs/clock"}
      depends: {$ref: "#/$defs/depends"}
      input: {$ref: "#/$defs/command"}
      same_output: {type: boolean}
      instructions: {$ref: "#/$defs/instructions"}
      families: &families
        type: [array, object]
        minItems: 1
        minProperties: 1
        items: {type: string}
        propertyNames: {$ref: "#/$defs/name"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          properties:
            function: {$ref: "#/$defs/function"}
      on_request: {type: boolean}
      headline: {type: boolean}
      levels:
        type: object
        additionalProperties: false
        required: [families, sizes]
        properties:
          families: {$ref: "#/$defs/names"}
          sizes: {$ref: "#/$defs/sizes"}
      degrees:
        type: object
        additionalProperties:
          type: object
          propertyNames: {enum: ["3", "4", "5", "6", "7", "8", "9"]}
          additionalProperties: {type: integer, minimum: 1}
      sizes: {$ref: "#/$defs/sizes"}
      presets:
        type: object
        propertyNames: {$ref: "#/$defs/preset"}
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            <<: *limits
            families: *families
            on_request: {type: boolean}
            instructions: {$ref: "#/$defs/instructions"}
      algorithms:
        type: object
        minProperties: 1
        propertyNames: {$ref: "#/$defs/name"}
        additionalProperties: {$ref: "#/$defs/algorithm"}
