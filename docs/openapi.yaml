openapi: 3.0.3
info:
  title: Shortlist
  version: "1"
  description: A shelf for each visitor, the current sets, events, and how each tenant is doing. See http.md for tokens and limits.
servers:
  - url: http://127.0.0.1:8080
paths:
  /v1/rank/{tenant}:
    post:
      operationId: rank
      summary: Draw one visitor's shelf, and log its impression
      description: The read token can only peek.
      security: [{}, {writeToken: []}, {readToken: []}]
      parameters:
        - &tenant {name: tenant, in: path, required: true, schema: {type: string}, description: Percent-encoded UTF-8}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RankRequest"}
      responses:
        "200":
          description: The shelf, also while Kafka or the job is down
          headers:
            Shortlist-Stale-Seconds:
              description: Seconds since Kafka last answered or, if more, for which the job has not shown this tenant's impressions in its snapshot
              schema: {type: integer}
            Shortlist-Impression:
              description: Whether the server had room for the impression. Absent for a peek.
              schema: {type: string, enum: [queued, lost]}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Shelf"}
        "400":
          description: The request is malformed, or cannot be met
          content: &error
            application/json:
              schema: {$ref: "#/components/schemas/Error"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": &noSnapshot {description: "The tenant has no snapshot yet, or was removed", content: *error}
        "408": {description: The body took too long, content: *error}
        "409": {description: A different request has had this id, content: *error}
        "413": {description: The body is too large, content: *error}
        "415": &coding {description: The Content-Encoding is not gzip, content: *error}
        "501": &noSnapshots {description: The deployment has no snapshot topic, content: *error}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/tenants/{tenant}:
    get:
      operationId: getTenant
      summary: A tenant's newest committed decision, whole
      description: A set that takes several records has empty probabilities.
      security: [{}, {readToken: []}]
      parameters:
        - *tenant
        - {name: If-None-Match, in: header, schema: {type: string}}
      responses:
        "200":
          description: The decision
          headers:
            ETag: {schema: {type: string}}
            Shortlist-Stale-Seconds: {$ref: "#/components/headers/Stale"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Decision"}
        "304": {description: The decision with this ETag is still the newest}
        "400": {$ref: "#/components/responses/Bad"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: "The tenant has no committed decision, or was removed", content: *error}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/tenants:
    get:
      operationId: listTenants
      summary: A page of tenants, by name
      security: [{}, {readToken: []}]
      parameters:
        - {name: prefix, in: query, schema: {type: string}, description: Only names that start with this}
        - &search {name: search, in: query, schema: {type: string}, description: "Only names that have this anywhere, in any case"}
        - &after {name: after, in: query, schema: {type: string}, description: The previous page's next}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
      responses:
        "200":
          description: The page
          headers:
            Shortlist-Stale-Seconds: {$ref: "#/components/headers/Stale"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Tenants"}
        "400": {$ref: "#/components/responses/Bad"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/status/{tenant}:
    get:
      operationId: getStatus
      summary: A tenant's configuration, counts, history and lift
      security: [{}, {readToken: []}]
      parameters: [*tenant]
      responses:
        "200":
          description: The status
          headers: &stale
            Shortlist-Stale-Seconds: {$ref: "#/components/headers/Stale"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Status"}
        "400": {$ref: "#/components/responses/Bad"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": *noSnapshot
        "501": *noSnapshots
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/items/{tenant}:
    get:
      operationId: listItems
      summary: A page of a tenant's items, best first
      description: Each call reads the whole catalogue, and the order can change between two pages. See shelf.md for the states.
      security: [{}, {readToken: []}]
      parameters:
        - *tenant
        - *search
        - {name: state, in: query, schema: &state {type: string, enum: [shown, excluded, noCost, tooCostly, untried, groupFull, behind]}}
        - *after
        - *limit
      responses:
        "200":
          description: The page
          headers: *stale
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Items"}
        "400": {$ref: "#/components/responses/Bad"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": *noSnapshot
        "501": *noSnapshots
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/rejected:
    get:
      operationId: listRejected
      summary: The newest rejected events, newest first
      security: [{}, {readToken: []}]
      parameters:
        - {name: tenant, in: query, schema: {type: string}}
        - *limit
      responses:
        "200":
          description: The rejections
          headers: *stale
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Rejected"}
        "400": {$ref: "#/components/responses/Bad"}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "501": {description: The server has no rejected topic, content: *error}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/events:
    post:
      operationId: postEvents
      summary: Send one event, one a line, or an array of them
      security: [{}, {writeToken: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Event"}
          application/x-ndjson:
            schema: {type: string}
      responses:
        "202":
          description: Kafka has all the events
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Accepted"}
        "400": {description: "A line is no event, and none was sent", content: *error}
        "401": {$ref: "#/components/responses/NoToken"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "408": {description: "The body took too long, and nothing was sent", content: *error}
        "413": {description: The body or an event is too large, content: *error}
        "415": *coding
        "503": {description: "Kafka is down or the server is busy. The error says whether any event may have been written", content: *error}
  /health:
    get:
      operationId: getHealth
      summary: Whether the server has caught up
      responses:
        "200":
          description: It has, though Kafka may have gone down since
          content: &health
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {description: Not yet, content: *health}
  /metrics:
    get:
      operationId: getMetrics
      summary: The server's own metrics, for Prometheus
      responses:
        "200":
          description: The metrics
          content:
            text/plain:
              schema: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
  /:
    get:
      operationId: getPage
      summary: The console
      responses:
        "200":
          description: The page, which holds no data itself
          content:
            text/html:
              schema: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
components:
  securitySchemes:
    readToken: {type: http, scheme: bearer}
    writeToken: {type: http, scheme: bearer}
  headers:
    Stale:
      description: Seconds since the server last knew that it held every committed decision
      schema: {type: integer}
  responses:
    Bad: {description: A name or a parameter is malformed, content: *error}
    NoToken: {description: The token is missing or wrong, content: *error}
    Forbidden: {description: "The request comes from a foreign page, or the server has no token for this right", content: *error}
    NotReady: {description: The server is still reading its topics, content: *error}
  schemas:
    RankRequest:
      type: object
      additionalProperties: false
      properties:
        id: {type: string, description: "Names the impression, and makes the call safe to retry. Left out, the server makes one."}
        context: &context
          type: object
          description: Labels by name, 64 in all
          additionalProperties:
            nullable: true
            anyOf:
              - &label {anyOf: [{type: string}, {type: integer}, {type: boolean}]}
              - {type: array, items: *label}
        exclude: &filter {type: array, maxItems: 10000, items: {type: string}}
        only: *filter
        pin:
          type: array
          maxItems: 1000
          items:
            type: object
            required: [item, place]
            properties:
              item: {type: string}
              place: {type: integer, minimum: 1, maximum: 1000}
        size: {type: integer, minimum: 1, maximum: 1000, description: At most the tenant's}
        visitor: {type: string, description: "Picks the arm under a holdout, and is never stored"}
        peek: {type: boolean, default: false, description: True to log no impression}
    Shelf:
      type: object
      required: [impression, items, probabilities, arm]
      properties:
        impression: {type: string, nullable: true, description: The id that its clicks name. Null for a peek.}
        items: &ids {type: array, items: {type: string}}
        probabilities: {type: array, items: {type: number}, description: Each item's chance of standing at its place}
        arm: {type: string, enum: [shortlist, holdout]}
    Decision:
      type: object
      description: See events.md. A later release may add fields.
      required: [tenant, sequence, round, items, probabilities, added, removed, earned, totalEarned, unknownItems]
      properties:
        tenant: {type: string}
        sequence: {type: integer, format: int64}
        round: {type: integer, format: int64}
        cause: {type: string, nullable: true}
        items: *ids
        probabilities: {type: array, items: {type: number}}
        added: *ids
        removed: *ids
        earned: {type: number}
        totalEarned: {type: number}
        unknownItems: {type: integer}
        fractional: {type: object, nullable: true, additionalProperties: {type: number}}
        changesOnly: {type: boolean, description: Never true here}
        placeProbabilities: {type: array, nullable: true, items: {type: number}}
        part: {type: integer, description: Always 1 here}
        parts: {type: integer, description: Always 1 here}
        spent: {type: number, description: What the set costs. Absent without a budget.}
        ranking: {type: object, nullable: true, description: The answer to a rank event}
    Event:
      type: object
      description: A tenant, perhaps an id and a context, and exactly one other field. See events.md for their contents.
      required: [tenant]
      properties:
        tenant: {type: string}
        id: {type: string}
        configure: {type: object, additionalProperties: true}
        reward: {type: object, additionalProperties: true}
        prediction: {type: object, additionalProperties: true}
        outcome: {type: object, additionalProperties: true}
        availability: {type: object, additionalProperties: true}
        remove: {type: object, additionalProperties: true}
        impression: {type: object, additionalProperties: true}
        click: {type: object, additionalProperties: true}
        conversion: {type: object, additionalProperties: true}
        catalogue: {type: object, additionalProperties: true}
        context: *context
        rank: {type: object, additionalProperties: true}
        costs: {type: object, additionalProperties: {type: number, minimum: 0}}
        remember: {type: integer, minimum: 0, maximum: 200000}
    Tenants:
      type: object
      properties:
        tenants:
          type: array
          items:
            type: object
            properties:
              tenant: {type: string}
              sequence: {type: integer, format: int64}
              round: {type: integer, format: int64}
              size: {type: integer}
              totalEarned: {type: number}
        next: {type: string, nullable: true, description: Null on the last page}
    Status:
      type: object
      description: It is about one checkpoint old. A remove starts all of it afresh.
      required: [tenant, round, totalEarned, configure, counts, history, lift]
      properties:
        tenant: {type: string}
        round: {type: integer, format: int64}
        totalEarned: {type: number}
        configure: {type: object, additionalProperties: true, description: Without its lists of items}
        spent: {type: number, description: Only under a budget}
        counts:
          type: object
          additionalProperties: {type: integer, format: int64}
          description: >-
            Events that were accepted, duplicate (a retry) or rejected. Of the accepted: reward, impression (ranks too), outcome,
            click and conversion. Then unknownItems, each cause of coming to nothing, such as lateClick, and waiting: the clicks
            and conversions whose impression or click has not come yet.
        history:
          description: The tenant's whole life. A click counts where it arrives.
          type: array
          maxItems: 128
          items:
            type: object
            required: [round, rounds, reward]
            properties:
              round: {type: integer, format: int64, description: The last of its rounds}
              rounds: {type: integer, format: int64}
              reward: {type: number, description: A round}
              shortlist: &perVisit {type: number, description: That arm's reward a visit}
              holdout: *perVisit
        lift:
          type: object
          nullable: true
          properties:
            estimate: {type: number, nullable: true, description: 0.1 is 10% more a visit than the hold-out}
            interval: {type: array, nullable: true, minItems: 2, maxItems: 2, items: {type: number}}
            sinceRound: {type: integer, format: int64, description: When the comparison began. Earlier visits count for neither arm.}
            shortlist: &arm
              type: object
              properties:
                visits: {type: integer, format: int64}
                earned: {type: number}
            holdout: *arm
        observedLag: {type: integer, format: int64, description: The rounds between two checkpoints. Only where that is over three times configure.lag or under a third of it.}
        notes: {type: array, items: {type: object, additionalProperties: true}, description: Only in the demo}
    Items:
      type: object
      properties:
        items:
          type: array
          items:
            type: object
            properties:
              item: {type: string}
              views: {type: integer, format: int64, description: Since it joined. A reward is a view of the chosen items that it names; they share what it earned.}
              clicks: {type: integer, format: int64}
              earned: {type: number}
              estimate: {type: number, description: The learner's score; under clicks about what a view earns. Compare it only within a tenant.}
              state: *state
              cost: {type: number, description: Only under a budget}
        total: {type: integer, description: How many match}
        next: {type: string, nullable: true, description: Null on the last page}
    Rejected:
      type: object
      properties:
        rejected: {type: array, items: {type: object, additionalProperties: true}, description: "Records of the rejected topic, each with its time"}
    Accepted:
      type: object
      properties:
        accepted: {type: integer}
    Health:
      type: object
      properties:
        ready: {type: boolean}
        kafka: {type: boolean, description: Whether Kafka answers}
        staleSeconds: {type: integer}
        problems: {type: array, items: {type: string}, description: Why it is not keeping up with its topics}
        queuedImpressions: {type: integer, description: Those that Kafka has yet to confirm}
        lostImpressions: {type: integer, format: int64, description: Since the server started}
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string}
        line: {type: integer}
        field: {type: string}
        removed: {type: boolean, description: "On a 404, true if the tenant was there before"}
