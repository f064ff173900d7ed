openapi: 3.1.0
info:
  title: Bordereau
  version: "1"
  description: >-
    Search, read, create, update, delete and validate INTERMARC and MARC 21 records, and keep a copy of them in step.
    A token acts as its owner, with the owner's role. Messages are in French; error and finding codes are stable.
servers:
  - url: /api
security:
  - token: []

paths:
  /records/:
    get:
      operationId: searchRecords
      summary: Search (any role)
      parameters:
        - {name: q, in: query, description: As in the search box; empty lists everything, schema: {type: string}}
        - {name: authorities, in: query, description: Authority records instead of bibliographic ones, schema: {type: boolean, default: false}}
        - {name: marc, in: query, schema: {$ref: "#/components/schemas/Family"}}
        - {name: document_type, in: query, schema: {type: string, maxLength: 10}, example: IMP}
        - {name: record_type, in: query, schema: {type: string, maxLength: 10}, example: PER}
        - {name: has_errors, in: query, schema: {type: boolean, const: true}}
        - {name: sort, in: query, schema: {enum: [best, title, changed, year, author], default: best}}
        - {name: page, in: query, description: A page past the end gives the last one, schema: {type: integer, minimum: 1, maximum: 1000000, default: 1}}
        - {name: page_size, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 25}}
        - {name: full, in: query, description: "Whole records, not summaries. `as` and `convert` imply it", schema: {type: boolean, default: false}}
        - $ref: "#/components/parameters/As"
        - $ref: "#/components/parameters/Convert"
      responses:
        "200":
          description: One page of hits
          content: {application/json: {schema: {$ref: "#/components/schemas/Hits"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
    post:
      operationId: createRecord
      summary: Create (cataloguer)
      description: A record with no 001 gets a local one. The two lengths in the Guide are computed.
      requestBody: {$ref: "#/components/requestBodies/Submission"}
      responses:
        "201":
          description: The record as stored
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
            Location: {schema: {type: string}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Record"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/InvalidRecord"}

  /records/{id}/:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, minimum: 0}}
    get:
      operationId: getRecord
      summary: Read (any role)
      description: With `as`, the answer is a file of one record. With `convert` alone, it lists what is not carried.
      parameters:
        - $ref: "#/components/parameters/As"
        - $ref: "#/components/parameters/Convert"
      responses:
        "200":
          description: The record as stored, or converted, or as a file
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Record"
                  - {$ref: "#/components/schemas/Written", unevaluatedProperties: false}
                  - {type: array, items: {$ref: "#/components/schemas/MarcInJson"}}
            application/marc: {}
            application/xml: {}
            application/marcxml+xml: {}
            text/plain: {}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "406":
          description: "`notExportable`: that syntax or format cannot hold the record"
          content: &error {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    put:
      operationId: updateRecord
      summary: Replace the content (cataloguer)
      description: >-
        Errors that the stored record already had do not block the update. A changed heading of an authority is
        carried into the records linked to it.
      parameters:
        - $ref: "#/components/parameters/IfMatch"
      requestBody: {$ref: "#/components/requestBodies/Submission"}
      responses:
        "200": {$ref: "#/components/responses/Record"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/StaleVersion"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/InvalidRecord"}
        "428": {$ref: "#/components/responses/VersionRequired"}
    delete:
      operationId: deleteRecord
      summary: Send to the bin (cataloguer)
      description: The record keeps its history, and a cataloguer can bring it back.
      parameters:
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "204": {description: The record is in the bin}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {description: "`conflict`: other records are linked to it", content: *error}
        "412": {$ref: "#/components/responses/StaleVersion"}
        "428": {$ref: "#/components/responses/VersionRequired"}

  /changes/:
    get:
      operationId: listChanges
      summary: What was created, changed or deleted, with the records (any role)
      description: >-
        Oldest change first, each record as it is now. Follow `next` while `has_next` is true, and keep the last
        `cursor` for the next visit. A change is never missed from one cursor to the next; a record may come twice.
      parameters:
        - {name: since, in: query, description: "Where to start: an ISO 8601 date or time, in the site's time zone unless it gives one. Without it, every record", schema: {type: string}, example: "2026-03-01T18:30:00Z"}
        - {name: cursor, in: query, description: From an earlier answer. It overrides `since`, schema: {type: string}}
        - {name: authorities, in: query, description: "Only authority records, or only bibliographic ones. By default both", schema: {type: boolean}}
        - {name: page_size, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 100}}
        - $ref: "#/components/parameters/As"
        - $ref: "#/components/parameters/Convert"
      responses:
        "200":
          description: One page of changes
          content: {application/json: {schema: {$ref: "#/components/schemas/Changes"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "410":
          description: "`staleCursor`: it is another catalogue's, or a backup has been restored since. Copy everything again"
          content: *error

  /validate/:
    post:
      operationId: validateRecord
      summary: Validate without storing (any role)
      parameters:
        - {name: mode, in: query, description: "`loaded` accepts what has status C", schema: {enum: [current, loaded], default: current}}
      requestBody: {$ref: "#/components/requestBodies/Submission"}
      responses:
        "200":
          description: The findings
          content: {application/json: {schema: {$ref: "#/components/schemas/Validation"}}}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "Made in the account menu, at /accounts/tokens/"}

  parameters:
    As: {name: as, in: query, description: "The syntax. In a page, `record` is then the text of a file of one record; with `json` it stays an object", schema: {enum: [iso2709, marcxchange, marcxml, json, text]}}
    Convert: {name: convert, in: query, description: The format to convert to, schema: {$ref: "#/components/schemas/Target"}}
    IfMatch: {name: If-Match, in: header, required: true, description: The ETag of the version that was read, schema: {type: string}, example: '"3"'}

  headers:
    ETag: {description: "The version, in quotes", schema: {type: string}}

  requestBodies:
    Submission:
      required: true
      content: {application/json: {schema: {$ref: "#/components/schemas/Submission"}}}

  responses:
    Record:
      description: The record as stored
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
      content: {application/json: {schema: {$ref: "#/components/schemas/Record"}}}
    BadRequest: {description: "`badParameter` or `badBody`", content: *error}
    Unauthorized: {description: "`unauthorized`: no token, a revoked one, or a closed account", content: *error}
    Forbidden: {description: "`forbidden`: the owner is a reader", content: *error}
    NotFound: {description: "`notFound`: no such record, or it is in the bin", content: *error}
    Conflict: {description: "`conflict`: the 001 is another record's, or the format or a linked number would change", content: *error}
    StaleVersion: {description: "`staleVersion`: the record has changed since that ETag", content: *error}
    VersionRequired: {description: "`versionRequired`: If-Match names no version", content: *error}
    TooLarge: {description: "`tooLarge`", content: *error}
    InvalidRecord: {description: "`invalidRecord`: `findings` has the errors that block the save", content: *error}

  schemas:
    Family: {enum: [intermarc, marc21]}
    Target: {enum: [marc21, unimarc]}

    MarcInJson:
      type: object
      description: Blanks are spaces. Zones and subfields keep their order.
      required: [leader, fields]
      properties:
        leader: {type: string, minLength: 24, maxLength: 24}
        fields:
          type: array
          items:
            type: object
            description: One key, the tag
            additionalProperties:
              oneOf:
                - type: string
                - type: object
                  required: [ind1, ind2, subfields]
                  properties:
                    ind1: {type: string, minLength: 1, maxLength: 1}
                    ind2: {type: string, minLength: 1, maxLength: 1}
                    subfields:
                      type: array
                      items: {type: object, description: "One key, the code", additionalProperties: {type: string}}

    Submission:
      type: object
      description: The other keys of a Record may be sent back, and are ignored. Any other key is refused.
      required: [record]
      properties:
        record: {$ref: "#/components/schemas/MarcInJson"}
        marc: {$ref: "#/components/schemas/Family", description: "By default the stored record's, or else detected"}
        retrospective: {type: boolean, description: "Retrospective conversion. By default as stored, or else false"}
        follow_links:
          type: boolean
          default: false
          description: >-
            As in the editor, a link that holds only its number receives its copy, targets get or lose their links back,
            and a changed title or ISSN reaches the records that copy it. A changed heading always does.

    Summary:
      type: object
      required: [id, url, version, identifier, title, marc, authority, document_type, record_type, retrospective, error_count, updated_at]
      properties:
        id: {type: integer}
        url: {type: string}
        version: {type: integer}
        identifier: {type: [string, "null"], description: Zone 001}
        title: {type: string, description: "Of an authority, its first heading"}
        marc: {$ref: "#/components/schemas/Family"}
        authority: {type: boolean}
        document_type: {type: [string, "null"]}
        record_type: {type: [string, "null"]}
        retrospective: {type: boolean}
        error_count: {type: integer}
        updated_at: {type: string, format: date-time}

    Record:
      allOf:
        - $ref: "#/components/schemas/Summary"
      required: [record, findings, warnings]
      properties:
        record: {$ref: "#/components/schemas/MarcInJson"}
        findings: {$ref: "#/components/schemas/Findings"}
        warnings: {$ref: "#/components/schemas/Warnings"}
      unevaluatedProperties: false

    Hits:
      type: object
      required: [count, count_is_capped, page, has_next, results]
      properties:
        count: {type: integer}
        count_is_capped: {type: boolean, description: There are more hits than `count`}
        page: {type: integer}
        has_next: {type: boolean}
        results: {type: array, items: {anyOf: [{$ref: "#/components/schemas/Summary"}, {$ref: "#/components/schemas/Written"}], unevaluatedProperties: false}}
      additionalProperties: false

    Written:
      allOf:
        - $ref: "#/components/schemas/Summary"
      required: [record]
      properties:
        record:
          oneOf:
            - $ref: "#/components/schemas/MarcInJson"
            - {type: string, description: In the syntax that `as` names}
            - {type: "null", description: "`problem` says why"}
        problem: {type: string, description: Why that syntax or format cannot hold the record}
        warnings: {type: array, items: {type: string}, description: "What the recipient may misread, such as INTERMARC in MARCXML"}
        converted_to: {$ref: "#/components/schemas/Target"}
        omissions:
          type: array
          description: What the conversion or the syntax has not carried
          items:
            type: object
            required: [tag, occurrence, subfield, value, reason]
            properties:
              tag: {type: string}
              occurrence: {type: [integer, "null"]}
              subfield: {type: [string, "null"]}
              value: {type: [string, "null"]}
              reason: {type: string}
            additionalProperties: false

    Changes:
      type: object
      required: [results, has_next, cursor, next]
      properties:
        results:
          type: array
          items:
            oneOf:
              - $ref: "#/components/schemas/Written"
                required: [change]
                properties:
                  change: {enum: [created, changed], description: "`created` is version 1. A copy may meet a record first as `changed`"}
                unevaluatedProperties: false
              - $ref: "#/components/schemas/Deletion"
        has_next: {type: boolean, description: More changes are already waiting}
        cursor: {type: string, description: The place after this page. It does not expire}
        next: {type: string, description: The address of this request with that cursor}
      additionalProperties: false

    Deletion:
      type: object
      description: A copy may never have had this record.
      required: [change, id, identifier, marc, authority, updated_at]
      properties:
        change: {const: deleted}
        id: {type: integer}
        identifier: {type: [string, "null"], description: Zone 001}
        marc: {$ref: "#/components/schemas/Family"}
        authority: {type: boolean}
        updated_at: {type: string, format: date-time}
      additionalProperties: false

    Validation:
      type: object
      required: [valid, findings, warnings]
      properties:
        valid: {type: boolean, description: No finding is an error}
        findings: {$ref: "#/components/schemas/Findings"}
        warnings: {$ref: "#/components/schemas/Warnings"}
      additionalProperties: false

    Findings:
      type: array
      items:
        type: object
        required: [severity, code, tag, occurrence, indicator, subfield, position, message]
        properties:
          severity: {enum: [error, warning, note]}
          code: {type: string, examples: [missingSubfield]}
          tag: {type: [string, "null"]}
          occurrence: {type: [integer, "null"], description: "Among the zones of that tag, from 1"}
          indicator: {enum: [1, 2, null]}
          subfield: {type: [string, "null"]}
          position: {type: [string, "null"], examples: ["06-08"]}
          message: {type: string}
        additionalProperties: false

    Warnings:
      type: array
      description: What had to be assumed in reading the body, such as a missing indicator
      items: {type: string}

    Error:
      type: object
      description: >-
        Any address may also answer 400 `badRequest`, 404 `notFound`, 500 `serverError`,
        503 `databaseUnavailable` or 507 `diskFull`.
      required: [error, message]
      properties:
        error: {type: string}
        message: {type: string}
        findings: {$ref: "#/components/schemas/Findings"}
      additionalProperties: false
