---
openapi: 3.1.0
components:
  schemas:
    Acknowledgement:
      type: object
      properties:
        at:
          $ref: "#/components/schemas/Instant"
        by:
          type: string
        comment:
          type: string
    AcknowledgementRequest:
      type: object
      properties:
        comment:
          type:
          - string
          - "null"
    Adjacency:
      type: object
      properties:
        name:
          type:
          - string
          - "null"
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        paths:
          type: integer
          format: int64
          description: Distinct AS paths that show it.
    Alert:
      type: object
      properties:
        id:
          $ref: "#/components/schemas/UUID"
        name:
          type: string
        acknowledgement:
          anyOf:
          - $ref: "#/components/schemas/Acknowledgement"
          - type: "null"
        ends_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        evidence:
          type: object
          additionalProperties: {}
        fired_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        labels:
          type: object
          additionalProperties: {}
        severity:
          type: string
        silenced:
          type: boolean
          description: "It is not resolved, and all that see it are under a silence\
            \ now."
        starts_at:
          $ref: "#/components/schemas/Instant"
        state:
          type: string
          enum:
          - pending
          - firing
          - resolved
        summary:
          type: string
        suppressed:
          type: boolean
          description: "Its router is down, or it follows from a peer's loss, so nobody\
            \ is notified."
    Applied:
      type: object
      properties:
        changed:
          type: boolean
          description: False if the same file was in force already.
        warnings:
          type: array
          items:
            type: string
    AspaHop:
      type: object
      properties:
        from:
          type: integer
          format: int64
        to:
          type: integer
          format: int64
    Attributes:
      type: object
      properties:
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 64510
        as_path:
          type: array
          items: {}
          description: Without confederation segments. A nested array is an AS_SET.
          examples:
          - - 64501
            - 64510
        next_hop:
          type:
          - string
          - "null"
          examples:
          - 198.51.100.1
        aggregator_address:
          type:
          - string
          - "null"
        aggregator_asn:
          type:
          - integer
          - "null"
          format: int64
        as_path_text:
          type: string
          description: The whole path as routers print it.
          examples:
          - 64501 64510
        aspa:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `unknown`. Null without any ASPA, in\
            \ outbound views and for the AS's own routes."
        aspa_hop:
          description: The first hop from the origin that is not attested as customer
            to provider.
          anyOf:
          - $ref: "#/components/schemas/AspaHop"
          - type: "null"
        aspa_reason:
          type:
          - string
          - "null"
          description: "`not-provider`, `as-set`, `wrong-neighbor`, `no-attestation`\
            \ or `no-role`."
        atomic_aggregate:
          type: boolean
        cluster_list:
          type: array
          items:
            type: string
        communities:
          type: array
          items:
            type: string
          examples:
          - - 64510:100
        community_names:
          type: object
          additionalProperties:
            type: string
          description: The network file's names for those of its communities that
            have one.
        confederation_path:
          type: array
          items: {}
        extended_communities:
          type: array
          items:
            type: string
          examples:
          - - target:64500:1
        labels:
          type: array
          items: {}
        large_communities:
          type: array
          items:
            type: string
          examples:
          - - 64510:1:2
        link_local_next_hop:
          type:
          - string
          - "null"
        local_pref:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 100
        med:
          type:
          - integer
          - "null"
          format: int64
        origin:
          type:
          - string
          - "null"
        originator_id:
          type:
          - string
          - "null"
        rpki:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `not-found`. Null without RPKI data,\
            \ and outside IPv4 and IPv6 unicast."
          examples:
          - valid
        rpki_reason:
          type:
          - string
          - "null"
          description: "Why the origin is invalid: `origin` or `length`."
    AutonomousSystem:
      type: object
      properties:
        name:
          type:
          - string
          - "null"
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        country:
          type:
          - string
          - "null"
          description: Where it is registered.
        downstreams:
          type: array
          items:
            $ref: "#/components/schemas/Adjacency"
          description: The ASes just after it in a path.
        exchanges:
          type: array
          items:
            $ref: "#/components/schemas/Exchange"
          description: Where PeeringDB lists a port of it.
        organization:
          type:
          - string
          - "null"
        prefix_count:
          type: integer
          format: int64
        prefixes:
          type: array
          items:
            type: string
          description: The first 10000 prefixes that it originates.
        sampled:
          type: boolean
          description: "The neighbours come from a sample of the routes: each is real,\
            \ but some may be missing."
        upstreams:
          type: array
          items:
            $ref: "#/components/schemas/Adjacency"
          description: The ASes just before it in a path.
    Bar:
      type: object
      properties:
        family:
          type: string
          examples:
          - ipv4-unicast
        length:
          type:
          - integer
          - "null"
          format: int32
        routes:
          type: integer
          format: int64
          examples:
          - 950000
    Caller:
      type: object
      properties:
        name:
          type: string
        role:
          $ref: "#/components/schemas/Role"
        via:
          type: string
          enum:
          - token
          - oidc
          - proxy
          - open
    Change:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        change:
          type: string
          enum:
          - announce
          - update
          - withdraw
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        prefix:
          type:
          - string
          - "null"
          description: Null for a route that has no IP prefix.
          examples:
          - 203.0.113.0/24
        rd:
          type:
          - string
          - "null"
          examples:
          - 64500:1
        path_id:
          type: integer
          format: int64
        before:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        after:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        cause:
          type:
          - string
          - "null"
          description: Why Ribwatch withdrew a route that the router did not.
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
    ChangedVerdict:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 64510
        before:
          type: string
        after:
          type: string
        reason:
          type:
          - string
          - "null"
    Churn:
      type: object
      properties:
        time:
          description: The bucket's start.
          type: string
          $ref: "#/components/schemas/Instant"
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        announcements:
          type: integer
          format: int64
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
        routes:
          type: integer
          format: int64
          description: The table's size at the bucket's end.
          examples:
          - 950000
        withdrawals:
          type: integer
          format: int64
    Counts:
      type: object
      properties:
        counted_at:
          description: "Of a sum, the time of its oldest count."
          type: string
          $ref: "#/components/schemas/Instant"
        invalid:
          type: integer
          format: int64
        not_found:
          type: integer
          format: int64
        valid:
          type: integer
          format: int64
    CoveringVrp:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        matches:
          type: boolean
          description: It names the origin and allows the length.
        max_length:
          type: integer
          format: int32
          examples:
          - 24
        since:
          $ref: "#/components/schemas/Instant"
        trust_anchor:
          type:
          - string
          - "null"
          examples:
          - ripe
        until:
          description: Null while it is in the set.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    DailyRate:
      type: object
      properties:
        view:
          type: string
          examples:
          - in-pre
        day:
          $ref: "#/components/schemas/Instant"
        interquartile_range:
          type: number
          format: double
        lower_quartile:
          type: number
          format: double
        maximum:
          type: integer
          format: int64
        median:
          type: number
          format: double
        minimum:
          type: integer
          format: int64
        minutes:
          type: integer
          format: int64
          description: How many minutes of the day are covered.
        upper_quartile:
          type: number
          format: double
    DataSet:
      type: object
      properties:
        entries:
          type: integer
          format: int64
        failed_at:
          description: When the latest load failed. Null if it succeeded.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        kind:
          type: string
          enum:
          - as-names
          - irr
          - peeringdb
          - geo
        loaded_at:
          description: Null if no load has succeeded.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        problem:
          type:
          - string
          - "null"
        registry:
          type:
          - string
          - "null"
        skipped:
          type: integer
          format: int64
          description: Entries of the sources that were not valid.
        sources:
          type: array
          items:
            type: string
    DatabaseStatus:
      type: object
      properties:
        timescaledb:
          type: string
          enum:
          - none
          - apache
          - community
    Delivery:
      type: object
      properties:
        id:
          description: Also its `webhook-id`.
          type: string
          $ref: "#/components/schemas/UUID"
        name:
          type: string
          description: "The rule of its first alert, or `test`."
        alerts:
          type: integer
          format: int32
          description: How many alerts it tells of.
        attempted_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        attempts:
          type: integer
          format: int32
        created_at:
          $ref: "#/components/schemas/Instant"
        error:
          type:
          - string
          - "null"
        receiver:
          type: string
        retry_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        state:
          type: string
          enum:
          - pending
          - delivered
          - failed
        status:
          type: string
          enum:
          - firing
          - resolved
    Difference:
      type: object
      properties:
        change:
          type: string
          enum:
          - announce
          - update
          - withdraw
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        prefix:
          type:
          - string
          - "null"
          description: Null for a route that has no IP prefix.
          examples:
          - 203.0.113.0/24
        rd:
          type:
          - string
          - "null"
          examples:
          - 64500:1
        path_id:
          type: integer
          format: int64
        before:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        after:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
    Effect:
      type: object
      properties:
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        prefix:
          type:
          - string
          - "null"
          description: Null for a route that has no IP prefix.
          examples:
          - 203.0.113.0/24
        rd:
          type:
          - string
          - "null"
          examples:
          - 64500:1
        path_id:
          type: integer
          format: int64
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 64510
        before:
          $ref: "#/components/schemas/Outcome"
        after:
          $ref: "#/components/schemas/Outcome"
        as_path_text:
          type: string
          examples:
          - 64501 64510
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
        stale:
          type: boolean
    Exchange:
      type: object
      properties:
        id:
          type: integer
          format: int64
          description: Its ID in PeeringDB.
        name:
          type: string
        city:
          type:
          - string
          - "null"
        country:
          type:
          - string
          - "null"
    Histogram:
      type: object
      properties:
        counted:
          type: integer
          format: int64
          description: How many routes were read.
        items:
          type: array
          items:
            $ref: "#/components/schemas/Bar"
        routes:
          type: integer
          format: int64
          description: The size of the chosen tables.
          examples:
          - 950000
        sampled:
          type: boolean
          description: "The bars are estimates, scaled up from a sample. A rare length\
            \ may be missing."
    HourCounts:
      type: object
      properties:
        counted_at:
          description: "Of a sum, the time of its oldest count."
          type: string
          $ref: "#/components/schemas/Instant"
        hour:
          $ref: "#/components/schemas/Instant"
        invalid:
          type: integer
          format: int64
        not_found:
          type: integer
          format: int64
        valid:
          type: integer
          format: int64
    Instant:
      type: string
      format: date-time
      examples:
      - 2022-03-10T16:15:50Z
    InvalidPair:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          description: Null for a path that ends in an AS_SET.
          examples:
          - 64510
        reason:
          type:
          - string
          - "null"
          description: "`origin` or `length`, if invalid."
        since:
          description: Since when the pair is known and invalid. Null until rpki-sync
            has checked it.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        state:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `not-found`. Null without RPKI data."
        table_count:
          type: integer
          format: int64
        tables:
          type: array
          items:
            $ref: "#/components/schemas/TableName"
          description: Up to 20 of the tables that have such a route.
        vrp_count:
          type: integer
          format: int64
          description: How many VRPs cover the prefix.
        vrps:
          type: array
          items:
            $ref: "#/components/schemas/CoveringVrp"
          description: "The VRPs that cover the prefix, best fit first. The list is\
            \ bounded."
    Irr:
      type: object
      properties:
        origins:
          type: array
          items:
            type: integer
            format: int64
          description: The origins of those objects.
        registries:
          type: array
          items:
            type: string
          description: The registries of the most specific objects that decide the
            state.
        state:
          type: string
          description: An object has this prefix and origin; only a less specific
            one has this origin; all that cover it have other origins; none covers
            it.
          enum:
          - match
          - covered
          - mismatch
          - not-found
    Letter:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        router:
          type:
          - string
          - "null"
          examples:
          - edge1
        peer:
          type:
          - string
          - "null"
          examples:
          - 198.51.100.1
        cause:
          type: string
        offset:
          type: integer
          format: int64
          description: Its offset in the dead-letter topic.
        raw:
          type: string
          description: "The input's first 4096 bytes, in hex."
        raw_bytes:
          type: integer
          format: int32
          description: The length of the whole input.
        router_address:
          type:
          - string
          - "null"
        service:
          type: string
    Location:
      type: object
      properties:
        city:
          type:
          - string
          - "null"
        country:
          type: string
          description: The code of ISO 3166-1.
        latitude:
          type:
          - number
          - "null"
          format: double
        longitude:
          type:
          - number
          - "null"
          format: double
        region:
          type:
          - string
          - "null"
    NoisyOrigin:
      type: object
      properties:
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 64510
        announcements:
          type: integer
          format: int64
        withdrawals:
          type: integer
          format: int64
    NoisyPeer:
      type: object
      properties:
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        announcements:
          type: integer
          format: int64
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
        withdrawals:
          type: integer
          format: int64
    NoisyPrefix:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        announcements:
          type: integer
          format: int64
        withdrawals:
          type: integer
          format: int64
    OriginValidity:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          description: Null for a path that ends in an AS_SET.
          examples:
          - 64510
        reason:
          type:
          - string
          - "null"
          description: "`origin` or `length`, if invalid."
        state:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `not-found`. Null without RPKI data."
        vrp_count:
          type: integer
          format: int64
          description: How many VRPs cover the prefix.
        vrps:
          type: array
          items:
            $ref: "#/components/schemas/CoveringVrp"
          description: "The VRPs that cover the prefix, best fit first. The list is\
            \ bounded."
    Outcome:
      type: object
      properties:
        reason:
          type:
          - string
          - "null"
        state:
          type: string
          enum:
          - valid
          - invalid
          - not-found
    PageAlert:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Alert"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageChange:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Change"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageChurn:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Churn"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageDailyRate:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/DailyRate"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageDelivery:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Delivery"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageDifference:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Difference"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageEffect:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Effect"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageInvalidPair:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/InvalidPair"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageLetter:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Letter"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PagePeer:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Peer"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PagePeerEvent:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PeerEvent"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PagePeerStatistics:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PeerStatistics"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PagePolicyEffect:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PolicyEffect"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PagePrefixOrigin:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PrefixOrigin"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageReceiver:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Receiver"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageRoaChange:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/RoaChange"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageRoute:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Route"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageRouter:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Router"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageRouterEvent:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/RouterEvent"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageSeriesPoint:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/SeriesPoint"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageSilence:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Silence"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageStoredAspa:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/StoredAspa"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageStoredVrp:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/StoredVrp"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    PageWatchedPrefix:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/WatchedPrefix"
        next:
          type:
          - string
          - "null"
          description: "The cursor of the next page, or null on the last."
        partial:
          type: boolean
          description: "The search took its time without filling the page, which may\
            \ even be empty. Go on with `next`."
    Peer:
      type: object
      properties:
        id:
          type: integer
          format: int32
        name:
          type:
          - string
          - "null"
          description: "The network file's name for it, or `Loc-RIB`."
        router:
          type: string
          examples:
          - edge1
        address:
          type: string
          examples:
          - 198.51.100.1
        as_name:
          type:
          - string
          - "null"
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        bgp_id:
          type:
          - string
          - "null"
        counters:
          type: object
          additionalProperties: {}
        distinguisher:
          type: string
        exchange:
          description: Where PeeringDB lists its address for its AS.
          anyOf:
          - $ref: "#/components/schemas/Exchange"
          - type: "null"
        last_down:
          type:
          - string
          - "null"
          description: The reason of its latest Peer Down.
        last_down_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        not_decoded:
          type: array
          items:
            type: string
          description: Families that it sent and Ribwatch does not decode.
        role:
          type:
          - string
          - "null"
          description: "What an external peer is to us, by the network file, its RFC\
            \ 9234 capability or else the settings."
        router_id:
          type: integer
          format: int32
        session:
          type: object
          additionalProperties: {}
          description: What its Peer Up messages said.
        since:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        state:
          type: string
          enum:
          - up
          - down
          - unknown
        tables:
          type: array
          items:
            $ref: "#/components/schemas/PeerTable"
        tags:
          type: object
          additionalProperties:
            type: string
          description: From the network file.
        type:
          type: string
    PeerCounts:
      type: object
      properties:
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        counted_at:
          description: "Of a sum, the time of its oldest count."
          type: string
          $ref: "#/components/schemas/Instant"
        invalid:
          type: integer
          format: int64
        not_found:
          type: integer
          format: int64
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
        tables:
          type: array
          items:
            $ref: "#/components/schemas/TableCounts"
        valid:
          type: integer
          format: int64
    PeerEvent:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        detail:
          type: object
          additionalProperties: {}
        previous_state:
          type:
          - string
          - "null"
        reason:
          type:
          - string
          - "null"
        router_time:
          description: The router's own timestamp.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        state:
          type: string
    PeerStatistics:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        view:
          type: string
          examples:
          - in-pre
        counters:
          type: object
          additionalProperties: {}
    PeerTable:
      type: object
      properties:
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        routes:
          type: integer
          format: int64
          examples:
          - 950000
        since:
          $ref: "#/components/schemas/Instant"
        state:
          type: string
          enum:
          - syncing
          - synced
          - stale
          - down
    PolicyEffect:
      type: object
      properties:
        change:
          type: string
          enum:
          - dropped
          - changed
          - added
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        prefix:
          type:
          - string
          - "null"
          description: Null for a route that has no IP prefix.
          examples:
          - 203.0.113.0/24
        rd:
          type:
          - string
          - "null"
          examples:
          - 64500:1
        path_id:
          type: integer
          format: int64
        before:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        after:
          anyOf:
          - $ref: "#/components/schemas/Attributes"
          - type: "null"
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
    PrefixOrigin:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          description: Null for a path that ends in an AS_SET.
          examples:
          - 64510
        first_seen:
          description: When any table first had the pair.
          type: string
          $ref: "#/components/schemas/Instant"
        irr:
          description: By the present route objects. Null without IRR data or an origin.
          anyOf:
          - $ref: "#/components/schemas/Irr"
          - type: "null"
        last_seen:
          description: The time of the request while the pair is present.
          type: string
          $ref: "#/components/schemas/Instant"
        location:
          anyOf:
          - $ref: "#/components/schemas/Location"
          - type: "null"
        origins:
          type: array
          items:
            type: integer
            format: int64
          description: Every origin that the prefix has now.
        peer_count:
          type: integer
          format: int64
        peers:
          type: array
          items:
            $ref: "#/components/schemas/TableName"
          description: Up to 20 of the tables that have such a route now.
        present:
          type: boolean
          description: A chosen table has such a route now.
        rpki:
          type:
          - string
          - "null"
          description: Null while there is no RPKI data.
          examples:
          - valid
        stale:
          type: boolean
          description: All such routes are unconfirmed since a BMP connection was
            lost.
        table_count:
          type: integer
          format: int64
    Problem:
      type: object
      properties:
        detail:
          type: string
        earliest:
          description: The earliest time that is still retained.
          type: string
          $ref: "#/components/schemas/Instant"
        parameter:
          type: string
          description: The parameter at fault.
        status:
          type: integer
          format: int32
          examples:
          - 400
        title:
          type: string
          examples:
          - Bad Request
        type:
          type: string
    RankingNoisyOrigin:
      type: object
      properties:
        counted:
          type: integer
          format: int64
          description: How many changes were counted.
        from:
          $ref: "#/components/schemas/Instant"
        items:
          type: array
          items:
            $ref: "#/components/schemas/NoisyOrigin"
        sampled:
          type: boolean
          description: "Only the newest changes of the busiest tables were counted,\
            \ so counts are lower bounds."
        to:
          $ref: "#/components/schemas/Instant"
    RankingNoisyPeer:
      type: object
      properties:
        counted:
          type: integer
          format: int64
          description: How many changes were counted.
        from:
          $ref: "#/components/schemas/Instant"
        items:
          type: array
          items:
            $ref: "#/components/schemas/NoisyPeer"
        sampled:
          type: boolean
          description: "Only the newest changes of the busiest tables were counted,\
            \ so counts are lower bounds."
        to:
          $ref: "#/components/schemas/Instant"
    RankingNoisyPrefix:
      type: object
      properties:
        counted:
          type: integer
          format: int64
          description: How many changes were counted.
        from:
          $ref: "#/components/schemas/Instant"
        items:
          type: array
          items:
            $ref: "#/components/schemas/NoisyPrefix"
        sampled:
          type: boolean
          description: "Only the newest changes of the busiest tables were counted,\
            \ so counts are lower bounds."
        to:
          $ref: "#/components/schemas/Instant"
    Receiver:
      type: object
      properties:
        name:
          type: string
        attempted_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        error:
          type:
          - string
          - "null"
          description: "Why the latest attempt failed, if it did."
        type:
          type: string
        waiting:
          type: integer
          format: int64
          description: Notifications in its outbox.
    RefusedSet:
      type: object
      properties:
        id:
          type: string
        reason:
          type: string
    RoaChange:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        change:
          type: string
          enum:
          - added
          - removed
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        max_length:
          type: integer
          format: int32
          examples:
          - 24
        trust_anchor:
          type:
          - string
          - "null"
          examples:
          - ripe
        verdict_count:
          type: integer
          format: int64
        verdicts:
          type: array
          items:
            $ref: "#/components/schemas/ChangedVerdict"
          description: "Up to 100 of the verdicts that it changed, those that became\
            \ invalid first."
    Role:
      type: string
      enum:
      - viewer
      - operator
    Route:
      type: object
      properties:
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        prefix:
          type:
          - string
          - "null"
          description: Null for a route that has no IP prefix.
          examples:
          - 203.0.113.0/24
        rd:
          type:
          - string
          - "null"
          examples:
          - 64500:1
        path_id:
          type: integer
          format: int64
        origin_asn:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 64510
        as_path:
          type: array
          items: {}
          description: Without confederation segments. A nested array is an AS_SET.
          examples:
          - - 64501
            - 64510
        next_hop:
          type:
          - string
          - "null"
          examples:
          - 198.51.100.1
        aggregator_address:
          type:
          - string
          - "null"
        aggregator_asn:
          type:
          - integer
          - "null"
          format: int64
        as_path_text:
          type: string
          description: The whole path as routers print it.
          examples:
          - 64501 64510
        aspa:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `unknown`. Null without any ASPA, in\
            \ outbound views and for the AS's own routes."
        aspa_hop:
          description: The first hop from the origin that is not attested as customer
            to provider.
          anyOf:
          - $ref: "#/components/schemas/AspaHop"
          - type: "null"
        aspa_reason:
          type:
          - string
          - "null"
          description: "`not-provider`, `as-set`, `wrong-neighbor`, `no-attestation`\
            \ or `no-role`."
        atomic_aggregate:
          type: boolean
        cluster_list:
          type: array
          items:
            type: string
        communities:
          type: array
          items:
            type: string
          examples:
          - - 64510:100
        community_names:
          type: object
          additionalProperties:
            type: string
          description: The network file's names for those of its communities that
            have one.
        confederation_path:
          type: array
          items: {}
        extended_communities:
          type: array
          items:
            type: string
          examples:
          - - target:64500:1
        irr:
          description: "Null without IRR data, for the past, without an origin and\
            \ outside unicast."
          anyOf:
          - $ref: "#/components/schemas/Irr"
          - type: "null"
        labels:
          type: array
          items: {}
        large_communities:
          type: array
          items:
            type: string
          examples:
          - - 64510:1:2
        link_local_next_hop:
          type:
          - string
          - "null"
        local_pref:
          type:
          - integer
          - "null"
          format: int64
          examples:
          - 100
        location:
          description: "Null if no one country is known, for the past and outside\
            \ unicast."
          anyOf:
          - $ref: "#/components/schemas/Location"
          - type: "null"
        med:
          type:
          - integer
          - "null"
          format: int64
        origin:
          type:
          - string
          - "null"
        origin_name:
          type:
          - string
          - "null"
          description: "The origin AS's present name, also in an answer about the\
            \ past."
        originator_id:
          type:
          - string
          - "null"
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
        rpki:
          type:
          - string
          - "null"
          description: "`valid`, `invalid` or `not-found`. Null without RPKI data,\
            \ and outside IPv4 and IPv6 unicast."
          examples:
          - valid
        rpki_reason:
          type:
          - string
          - "null"
          description: "Why the origin is invalid: `origin` or `length`."
        since:
          description: When this version of the route appeared.
          type: string
          $ref: "#/components/schemas/Instant"
        stale:
          type: boolean
          description: The router has not confirmed it since its BMP connection was
            lost.
    Router:
      type: object
      properties:
        id:
          type: integer
          format: int32
        name:
          type: string
        address:
          type: string
          examples:
          - 198.51.100.1
        collector:
          type: string
        description:
          type: string
        history_kept_until:
          description: "Until when its history is kept, however old."
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        imported:
          type: boolean
          description: "It stands for MRT files. Its routes are those of `imported_until`,\
            \ and it raises no alerts."
        imported_until:
          description: The time at which its last whole file ends.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        importing:
          type:
          - string
          - "null"
          description: A file whose import is running or was interrupted. The routes
            are not yet those of any one time.
        information:
          type: array
          items:
            type: string
          description: The free-form strings of its Initiation message.
        messages:
          type: object
          additionalProperties: {}
          description: "BMP messages of the latest connection, by type."
        outside:
          type: boolean
          description: It stands for RIPE RIS Live. Its peers and routes are only
            in answers that ask for it.
        reason:
          type:
          - string
          - "null"
          description: Why it is down.
        since:
          $ref: "#/components/schemas/Instant"
        standby:
          description: Its connection to a second collector.
          anyOf:
          - $ref: "#/components/schemas/Standby"
          - type: "null"
        state:
          type: string
          enum:
          - up
          - down
    RouterEvent:
      type: object
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        collector:
          type: string
        previous_state:
          type:
          - string
          - "null"
        reason:
          type:
          - string
          - "null"
        state:
          type: string
    RpkiSource:
      type: object
      properties:
        problem:
          type:
          - string
          - "null"
        source:
          type: string
        state:
          type: string
    RpkiStatus:
      type: object
      properties:
        aspas:
          type: integer
          format: int64
        expired:
          type: boolean
          description: "The set is past its expiry, and still in use."
        expires_at:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        fresh_at:
          description: When the set was produced or last confirmed.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        refused:
          description: "A set that was not applied, and that an operator may accept."
          anyOf:
          - $ref: "#/components/schemas/RefusedSet"
          - type: "null"
        source:
          type:
          - string
          - "null"
        sources:
          type: array
          items:
            $ref: "#/components/schemas/RpkiSource"
        vrps:
          type: integer
          format: int64
    SeriesPoint:
      type: object
      properties:
        time:
          description: The bucket's start.
          type: string
          $ref: "#/components/schemas/Instant"
        announcements:
          type: integer
          format: int64
        routes:
          type: integer
          format: int64
          description: The size of the chosen tables at the bucket's end.
          examples:
          - 950000
        withdrawals:
          type: integer
          format: int64
    Silence:
      type: object
      properties:
        id:
          type: integer
          format: int32
        comment:
          type: string
        created_by:
          type: string
        ends_at:
          $ref: "#/components/schemas/Instant"
        matchers:
          type: object
          additionalProperties: {}
        starts_at:
          $ref: "#/components/schemas/Instant"
        state:
          type: string
          enum:
          - scheduled
          - active
          - ended
    SilenceRequest:
      type: object
      required:
      - matchers
      properties:
        comment:
          type:
          - string
          - "null"
        duration:
          type:
          - string
          - "null"
          description: Such as `90m` or `2h`. It counts from `starts_at`.
        ends_at:
          description: At most a year after the start. Give this or `duration`.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        matchers:
          type: object
          additionalProperties:
            type: string
          description: Labels with the values that an alert must all have.
        starts_at:
          description: "At most a year ahead. Without it, or if it has passed, the\
            \ silence starts now."
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    Standby:
      type: object
      properties:
        collector:
          type: string
        connected_at:
          $ref: "#/components/schemas/Instant"
        state:
          type: string
          description: "Once it is ready, either collector can stop without a gap."
          enum:
          - syncing
          - ready
    Status:
      type: object
      properties:
        database:
          $ref: "#/components/schemas/DatabaseStatus"
        enrichment:
          type: array
          items:
            $ref: "#/components/schemas/DataSet"
          description: The outside data that is loaded.
        lag_records:
          type:
          - integer
          - "null"
          format: int64
          description: Records in Kafka that are not in the database yet. Null while
            Kafka is away.
        problems:
          type: array
          items:
            type: string
        routes:
          type: integer
          format: int64
          examples:
          - 950000
        rpki:
          $ref: "#/components/schemas/RpkiStatus"
        simulated:
          type: boolean
          description: True if the data is that of the demo's simulated network.
    StoredAspa:
      type: object
      properties:
        customer:
          type: integer
          format: int64
        providers:
          type: array
          items:
            type: integer
            format: int64
        since:
          $ref: "#/components/schemas/Instant"
        until:
          description: Null while it is in the set.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    StoredVrp:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        asn:
          type: integer
          format: int64
          examples:
          - 64501
        max_length:
          type: integer
          format: int32
          examples:
          - 24
        since:
          $ref: "#/components/schemas/Instant"
        trust_anchor:
          type:
          - string
          - "null"
          examples:
          - ripe
        until:
          description: Null while it is in the set.
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    Summary:
      type: object
      properties:
        hours:
          type:
          - array
          - "null"
          items:
            $ref: "#/components/schemas/HourCounts"
          description: Newest first. Null unless `from` or `to` is given.
        items:
          type: array
          items:
            $ref: "#/components/schemas/PeerCounts"
          description: One page of the peers that have a counted table.
        next:
          type:
          - string
          - "null"
        totals:
          description: Of all chosen tables that are not down. Null if none has been
            counted.
          anyOf:
          - $ref: "#/components/schemas/Counts"
          - type: "null"
        uncounted_tables:
          type: integer
          format: int64
          description: Chosen tables that are not down and have no count yet.
    TableCounts:
      type: object
      properties:
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        counted_at:
          description: "Of a sum, the time of its oldest count."
          type: string
          $ref: "#/components/schemas/Instant"
        invalid:
          type: integer
          format: int64
        not_found:
          type: integer
          format: int64
        valid:
          type: integer
          format: int64
    TableName:
      type: object
      properties:
        router:
          type: string
          examples:
          - edge1
        peer:
          type: string
          examples:
          - 198.51.100.1
        peer_asn:
          type: integer
          format: int64
          examples:
          - 64501
        view:
          type: string
          examples:
          - in-pre
        family:
          type: string
          examples:
          - ipv4-unicast
        peer_distinguisher:
          type: string
        peer_id:
          type: integer
          format: int32
        peer_name:
          type:
          - string
          - "null"
          description: "The network file's present name for the peer, or `Loc-RIB`."
        peer_role:
          type:
          - string
          - "null"
          description: The present `role` of the peer.
        router_id:
          type: integer
          format: int32
    TestNotification:
      type: object
      properties:
        id:
          description: Its ID in `/deliveries`.
          type: string
          $ref: "#/components/schemas/UUID"
    UUID:
      type: string
      format: uuid
      pattern: "[a-fA-F0-9]{8}-[a-fA-F0-9]{4}-[a-fA-F0-9]{4}-[a-fA-F0-9]{4}-[a-fA-F0-9]{12}"
    WatchedPrefix:
      type: object
      properties:
        prefix:
          type: string
          examples:
          - 203.0.113.0/24
        announced_to:
          type: integer
          format: int32
          description: "Sessions that it is announced on, other than those of customers."
        origins:
          type: array
          items:
            type: integer
            format: int64
          description: The ASes that may originate it.
        reason:
          type: string
          description: Why it is protected.
        seen_by:
          type: integer
          format: int32
          description: External sessions that have it from a right origin.
        source:
          type: string
          enum:
          - file
          - asn
          - own
          - customer
        watch:
          type: string
          description: "The entry of the alert file that it comes from, as the label\
            \ `watch` has it."
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: "An API token from `ribwatch token create`, or a JWT of the OIDC\
        \ issuer."
    proxy:
      type: apiKey
      in: header
      name: Remote-User
      description: "Set by a reverse proxy, and believed only from `ribwatch.access.proxy-addresses`."
info:
  description: "The routes that routers report over BMP, now and in the past."
  title: Ribwatch
  version: "1"
tags:
- name: Alerts
- name: Global view
- name: History
- name: Network
- name: RPKI
- name: Routers and peers
- name: Routes
- name: Statistics
- name: System
paths:
  /api/v1/alerts:
    get:
      summary: "Alerts and their history, newest first"
      description: '`from` and `to` keep those that lasted into that period.'
      operationId: list_alerts
      tags:
      - Alerts
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageAlert"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: state
        in: query
        description: "Of a peer: `up`, `down` or `unknown`. Of an alert: `pending`,\
          \ `firing` or `resolved`. Of a silence: `scheduled`, `active` or `ended`.\
          \ Of a delivery: `pending`, `delivered` or `failed`."
        schema:
          type: string
        required: false
      - name: name
        in: query
        description: "A rule's name. Example: `peer-down`"
        schema:
          type: string
        required: false
      - name: severity
        in: query
        description: "`critical`, `warning` or `info`. Example: `critical`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/alerts/{id}:
    get:
      summary: One alert
      operationId: get_alert
      tags:
      - Alerts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Alert"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/alerts/{id}/acknowledgement:
    delete:
      summary: Let an alert's reminders go on
      operationId: unacknowledge_alert
      tags:
      - Alerts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: The alert is not acknowledged.
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      summary: Stop an alert's reminders
      description: The first acknowledgement stands. 409 if the alert is resolved.
      operationId: acknowledge_alert
      tags:
      - Alerts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/AcknowledgementRequest"
        required: false
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Acknowledgement"
        "400":
          description: Bad Request
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/asns/{asn}:
    get:
      summary: "An AS's prefixes, upstreams and downstreams"
      description: From the unicast routes that are present.
      operationId: get_asn
      tags:
      - Global view
      parameters:
      - name: asn
        in: path
        required: true
        schema:
          type: string
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AutonomousSystem"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/dead-letters:
    get:
      summary: Input that could not be used
      description: "The latest, newest first, each with its cause."
      operationId: list_dead_letters
      tags:
      - System
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageLetter"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/deliveries:
    get:
      summary: "Notifications and what became of them, newest first"
      operationId: list_deliveries
      tags:
      - Alerts
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageDelivery"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: receiver
        in: query
        description: "A receiver's name. Example: `on-call`"
        schema:
          type: string
        required: false
      - name: state
        in: query
        description: "Of a peer: `up`, `down` or `unknown`. Of an alert: `pending`,\
          \ `firing` or `resolved`. Of a silence: `scheduled`, `active` or `ended`.\
          \ Of a delivery: `pending`, `delivered` or `failed`."
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/history:
    get:
      summary: Changes to routes
      description: Newest first. A table's first dump is not listed. A filter on attributes
        matches `before` or `after`.
      operationId: list_history
      tags:
      - History
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageChange"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: rd
        in: query
        description: "A route distinguisher. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
        required: false
      - name: as_path
        in: query
        description: "A regular expression over `as_path_text`, in which `_` is a\
          \ boundary. Write + as %2B. Example: `_64500$`"
        schema:
          type: string
        required: false
      - name: community
        in: query
        description: "A standard, large or extended community. Example: `64500:100`"
        schema:
          type: string
        required: false
      - name: route_target
        in: query
        description: "A route target. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: next_hop
        in: query
        description: "The global or link-local next hop. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: rpki
        in: query
        description: "The origin's verdict: `valid`, `invalid` or `not-found`. Nothing\
          \ matches without RPKI data. Example: `invalid`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/link-state/links:
    get:
      summary: BGP-LS links
      description: "Routes of the family `link-state`, each described by its `nlri`."
      operationId: list_link_state_links
      tags:
      - Routes
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRoute"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/link-state/nodes:
    get:
      summary: BGP-LS nodes
      description: "Routes of the family `link-state`, each described by its `nlri`."
      operationId: list_link_state_nodes
      tags:
      - Routes
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRoute"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/link-state/prefixes:
    get:
      summary: BGP-LS prefixes
      description: "Routes of the family `link-state`, each described by its `nlri`."
      operationId: list_link_state_prefixes
      tags:
      - Routes
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRoute"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/network:
    put:
      summary: Replace the network file
      description: "YAML or JSON, whatever the `Content-Type`. A bad file is a 400\
        \ that names the line, and changes nothing."
      operationId: replace_network
      tags:
      - Network
      requestBody:
        content:
          application/yaml:
            schema:
              type: string
          application/json:
            schema:
              type: object
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Applied"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      summary: The network file that is in force
      description: "JSON, unless `Accept` asks for YAML."
      operationId: get_network
      tags:
      - Network
      responses:
        "200":
          description: "The file, without its comments and empty keys."
          content:
            application/json:
              schema:
                type: object
            application/yaml:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/network/metrics:
    get:
      summary: Routers and peers in Prometheus's text format
      description: "State, uptime, flaps and routes, with the names, roles and tags\
        \ of the network file as labels."
      operationId: get_network_metrics
      tags:
      - Routers and peers
      responses:
        "200":
          description: OK
          content:
            text/plain; version=0.0.4; charset=utf-8:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
  /api/v1/network/suggestion:
    get:
      summary: A network file drafted from what the routers report
      description: "YAML with the reasons as comments, unless `Accept` asks for JSON.\
        \ Nothing is applied."
      operationId: suggest_network
      tags:
      - Network
      responses:
        "200":
          description: "The present file, with the names and roles that could be found."
          content:
            application/yaml:
              schema:
                type: string
            application/json:
              schema:
                type: object
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/peers:
    get:
      summary: "Peers, with their tables"
      description: "In order of ID, without those that are retired."
      operationId: list_peers
      tags:
      - Routers and peers
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePeer"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: state
        in: query
        description: "Of a peer: `up`, `down` or `unknown`. Of an alert: `pending`,\
          \ `firing` or `resolved`. Of a silence: `scheduled`, `active` or `ended`.\
          \ Of a delivery: `pending`, `delivered` or `failed`."
        schema:
          type: string
        required: false
      - name: table
        in: query
        description: "The name of a table in imported MRT files, or of a VRF or table\
          \ that a Peer Up gave. Example: `master4`"
        schema:
          type: string
        required: false
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/peers/{id}:
    delete:
      summary: Retire a peer
      description: "Removes a peer that is not up, with its routes and alerts. Its\
        \ history and events stay for as long as retention keeps them, and it returns\
        \ if its session comes up. 409 while it is up."
      operationId: retire_peer
      tags:
      - Routers and peers
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "202":
          description: "Kafka has the request, and rib-writer will carry it out."
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      summary: "One peer, with its tables"
      description: A retired peer is not found.
      operationId: get_peer
      tags:
      - Routers and peers
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Peer"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/peers/{id}/events:
    get:
      summary: A peer's changes of state
      description: Newest first.
      operationId: list_peer_events
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePeerEvent"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/peers/{id}/policy:
    get:
      summary: "What a peer's policy dropped, changed or added"
      description: Compares the views before and after policy. It is a 409 unless
        both are monitored and synced.
      operationId: list_policy_effects
      tags:
      - Routes
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: direction
        in: query
        description: "`in` (the default) for import policy, or `out` for export policy.\
          \ Example: `out`"
        schema:
          type: string
        required: false
      - name: change
        in: query
        description: "`dropped`, `changed` or `added`. Example: `dropped`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: rd
        in: query
        description: "A route distinguisher. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePolicyEffect"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/peers/{id}/statistics:
    get:
      summary: A peer's BMP statistics
      description: Newest first.
      operationId: list_peer_statistics
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePeerStatistics"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/peers/{id}/update-rate:
    get:
      summary: "A peer's changes a minute, summarised for each day and view"
      description: "Oldest first. A quiet minute counts as zero. By default, today\
        \ and the two days before."
      operationId: list_update_rates
      tags:
      - Statistics
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageDailyRate"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/prefixes:
    get:
      summary: "Each unicast prefix and origin, with the peers that see it"
      description: In order of prefix. A pair that no table has any more is listed
        while its history is kept.
      operationId: list_prefixes
      tags:
      - Global view
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePrefixOrigin"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
        required: false
      - name: multiple_origins
        in: query
        description: "`true` keeps only the prefixes that have several origins now.\
          \ Example: `true`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/receivers:
    get:
      summary: The receivers of the alert file in force
      operationId: list_receivers
      tags:
      - Alerts
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageReceiver"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/receivers/{name}/test:
    post:
      summary: Send a test notification
      description: 409 after 100 tests in an hour.
      operationId: test_receiver
      tags:
      - Alerts
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "202":
          description: The alerting service will send it.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/TestNotification"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/routers:
    get:
      summary: Routers
      description: "In order of ID, without those that are retired."
      operationId: list_routers
      tags:
      - Routers and peers
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRouter"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/routers/{id}:
    delete:
      summary: Retire a router
      description: "Removes a router that is down or imported, with its peers and\
        \ routes. Its history stays for as long as retention keeps it. 409 while it\
        \ is connected."
      operationId: retire_router
      tags:
      - Routers and peers
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "202":
          description: "Kafka has the request, and rib-writer will carry it out."
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      summary: One router
      description: A retired router is not found.
      operationId: get_router
      tags:
      - Routers and peers
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Router"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/routers/{id}/events:
    get:
      summary: A router's connections and disconnections
      description: Newest first.
      operationId: list_router_events
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRouterEvent"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/routers/{id}/mrt:
    get:
      summary: A router's RIB as MRT
      description: "One view's IPv4 and IPv6 unicast routes as TABLE_DUMP_V2, now\
        \ or at a past moment. The header `Ribwatch-Contents` says what is in it and\
        \ what is left out."
      operationId: export_mrt
      tags:
      - Routes
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: at
        in: query
        description: "Answers as of this past moment: RFC 3339, a date, Unix seconds\
          \ or a time ago like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      responses:
        "200":
          description: The table dump. One that breaks off ends within a record.
          content:
            application/octet-stream:
              schema:
                format: binary
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/routes:
    get:
      summary: "Routes, now or at a past moment"
      description: "Table by table, in order of prefix. Some routes have more fields,\
        \ such as `nlri` and `path_status`."
      operationId: list_routes
      tags:
      - Routes
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRoute"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: rd
        in: query
        description: "A route distinguisher. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
        required: false
      - name: as_path
        in: query
        description: "A regular expression over `as_path_text`, in which `_` is a\
          \ boundary. Write + as %2B. Example: `_64500$`"
        schema:
          type: string
        required: false
      - name: community
        in: query
        description: "A standard, large or extended community. Example: `64500:100`"
        schema:
          type: string
        required: false
      - name: route_target
        in: query
        description: "A route target. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: next_hop
        in: query
        description: "The global or link-local next hop. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: rpki
        in: query
        description: "The origin's verdict: `valid`, `invalid` or `not-found`. Nothing\
          \ matches without RPKI data. Example: `invalid`"
        schema:
          type: string
        required: false
      - name: at
        in: query
        description: "Answers as of this past moment: RFC 3339, a date, Unix seconds\
          \ or a time ago like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/routes/diff:
    get:
      summary: Routes that differ between two moments
      description: "Compares the RIB at `from` with the RIB at `to`, which is now\
        \ by default. Peer Downs and first dumps count."
      operationId: diff_routes
      tags:
      - History
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageDifference"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: rd
        in: query
        description: "A route distinguisher. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
        required: false
      - name: as_path
        in: query
        description: "A regular expression over `as_path_text`, in which `_` is a\
          \ boundary. Write + as %2B. Example: `_64500$`"
        schema:
          type: string
        required: false
      - name: community
        in: query
        description: "A standard, large or extended community. Example: `64500:100`"
        schema:
          type: string
        required: false
      - name: route_target
        in: query
        description: "A route target. Example: `64500:1`"
        schema:
          type: string
        required: false
      - name: next_hop
        in: query
        description: "The global or link-local next hop. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: rpki
        in: query
        description: "The origin's verdict: `valid`, `invalid` or `not-found`. Nothing\
          \ matches without RPKI data. Example: `invalid`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: true
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/accept:
    post:
      summary: Accept the set that was refused
      description: "409 if no set is refused, or if `id` is not that of the refused\
        \ set."
      operationId: accept_rpki_set
      tags:
      - RPKI
      responses:
        "202":
          description: "The acceptance is stored, and rpki-sync will apply the set."
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: id
        in: query
        description: "The `rpki.refused.id` of `/status`, so that no other set is\
          \ accepted in its place."
        schema:
          type: string
        required: false
  /api/v1/rpki/aspas:
    get:
      summary: "ASPAs, now or at a past moment"
      description: "In order of the customer AS, which `asn` picks."
      operationId: list_aspas
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageStoredAspa"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: false
      - name: at
        in: query
        description: "Answers as of this past moment: RFC 3339, a date, Unix seconds\
          \ or a time ago like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/changes:
    get:
      summary: "VRPs that were added or removed, with the verdicts that they changed"
      description: "Newest first, without the first set. `prefix` picks the VRPs and\
        \ verdicts that cover it or that it covers."
      operationId: list_rpki_changes
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageRoaChange"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/invalids:
    get:
      summary: Invalid pairs of prefix and origin that a route has now
      description: "In order of prefix and origin, each with up to 20 covering VRPs\
        \ and 20 tables."
      operationId: list_invalids
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageInvalidPair"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/summary:
    get:
      summary: "Routes by verdict: in all, for each peer and table, and by hour"
      description: "`from` or `to` adds `hours`, for at most 100 days. `to` is now\
        \ by default, and `from` a day before `to`."
      operationId: get_rpki_summary
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Summary"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/validity:
    get:
      summary: The verdict on a prefix and an origin
      description: "By RFC 6811, with up to 1000 covering VRPs. No route has to exist."
      operationId: get_validity
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/OriginValidity"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: true
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: true
      - name: at
        in: query
        description: "Answers as of this past moment: RFC 3339, a date, Unix seconds\
          \ or a time ago like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
  /api/v1/rpki/vrps:
    get:
      summary: "VRPs, now or at a past moment"
      description: "In order of prefix, AS and maximum length."
      operationId: list_vrps
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageStoredVrp"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: false
      - name: trust_anchor
        in: query
        description: "A trust anchor, as the source names it. Example: `ripe`"
        schema:
          type: string
        required: false
      - name: at
        in: query
        description: "Answers as of this past moment: RFC 3339, a date, Unix seconds\
          \ or a time ago like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/rpki/what-if:
    get:
      summary: Routes whose state would change if a VRP were added or removed
      description: "Table by table, in order of prefix. 400 if the VRP to remove does\
        \ not exist, and 409 without RPKI data."
      operationId: what_if
      tags:
      - RPKI
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageEffect"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: true
      - name: asn
        in: query
        description: "An AS number. Example: `64500`"
        schema:
          type: string
        required: true
      - name: max_length
        in: query
        description: "The VRP's maximum length, by default that of its prefix. Example:\
          \ `24`"
        schema:
          type: string
        required: false
      - name: action
        in: query
        description: "`add` (the default) or `remove`. Example: `remove`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/silences:
    get:
      summary: "Silences, newest first"
      operationId: list_silences
      tags:
      - Alerts
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageSilence"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: state
        in: query
        description: "Of a peer: `up`, `down` or `unknown`. Of an alert: `pending`,\
          \ `firing` or `resolved`. Of a silence: `scheduled`, `active` or `ended`.\
          \ Of a delivery: `pending`, `delivered` or `failed`."
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
    post:
      summary: "Keep matching alerts from being sent, now or in a maintenance window"
      description: 409 if 1000 silences are active or scheduled.
      operationId: create_silence
      tags:
      - Alerts
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SilenceRequest"
        required: true
      responses:
        "201":
          description: The silence.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Silence"
        "400":
          description: Bad Request
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/silences/{id}:
    delete:
      summary: "End a silence now, or cancel one that is scheduled"
      operationId: end_silence
      tags:
      - Alerts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: "The silence has ended, and stays in the list."
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: The caller is not an operator.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/stats/churn:
    get:
      summary: "Announcements, withdrawals and table size over time"
      description: "One item for each table and bucket in which something changed,\
        \ newest first, back to the bucket that holds `from`."
      operationId: list_churn
      tags:
      - History
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageChurn"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: resolution
        in: query
        description: "The bucket: `minute` (the default), `hour` or `day`. Example:\
          \ `hour`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/noisiest/origins:
    get:
      summary: The origins with the most changes
      description: "A change counts for the origin after it, and a withdrawal for\
        \ the one before. By default, in the last hour."
      operationId: rank_origins
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RankingNoisyOrigin"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/noisiest/peers:
    get:
      summary: The peers with the most changes
      description: "Counts whole buckets of the `resolution`, from the one that holds\
        \ `from`. By default, the last hour."
      operationId: rank_peers
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RankingNoisyPeer"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: resolution
        in: query
        description: "The bucket: `minute` (the default), `hour` or `day`. Example:\
          \ `hour`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/noisiest/prefixes:
    get:
      summary: The prefixes with the most changes
      description: "By default, in the last hour."
      operationId: rank_prefixes
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RankingNoisyPrefix"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/path-lengths:
    get:
      summary: Present routes by family and AS-path length
      description: "As in best-path selection, an AS_SET counts as one and a confederation\
        \ segment as none."
      operationId: count_path_lengths
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Histogram"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: exact
        in: query
        description: "`true` counts every route, of at most 2 million, in place of\
          \ a sample. Example: `true`"
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/prefix-lengths:
    get:
      summary: Present routes by family and prefix length
      operationId: count_prefix_lengths
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Histogram"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: exact
        in: query
        description: "`true` counts every route, of at most 2 million, in place of\
          \ a sample. Example: `true`"
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/stats/series:
    get:
      summary: "Churn and size, summed over the chosen tables"
      description: "Every bucket from the one that holds `from` to the one that holds\
        \ `to`, oldest first."
      operationId: list_series
      tags:
      - Statistics
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageSeriesPoint"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: bucket
        in: query
        description: "The length of a bucket, in whole minutes: `1m` (the default),\
          \ `5m`, `1h`, `1d` and so on. Example: `5m`"
        schema:
          type: string
        required: false
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
        required: false
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
        required: false
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
        required: false
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
        required: false
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
        required: false
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
        required: false
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
        required: false
      - name: from
        in: query
        description: "The first moment: RFC 3339, a date, Unix seconds or a time ago\
          \ like `-1h`. Example: `2026-01-05T10:00:00Z`"
        schema:
          type: string
        required: false
      - name: to
        in: query
        description: "The last moment, in any form that `from` takes. Example: `2026-01-05T11:00:00Z`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/status:
    get:
      summary: The state of the system
      description: A lag of 0 means that all that Kafka held before this request is
        in the database.
      operationId: get_status
      tags:
      - System
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Status"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/watches:
    get:
      summary: "The prefixes that are protected, and why"
      description: In order of prefix.
      operationId: list_watches
      tags:
      - Alerts
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageWatchedPrefix"
            text/csv:
              schema:
                type: string
            application/jsonl:
              schema:
                type: string
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
        required: false
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
        required: false
      - name: limit
        in: query
        description: "The most items on a page: 1 to 10000, by default 100. Example:\
          \ `100`"
        schema:
          type: integer
        required: false
      - name: cursor
        in: query
        description: The `next` of the previous page. Every other parameter but `limit`
          must stay the same.
        schema:
          type: string
        required: false
      - name: format
        in: query
        description: '`json` (the default) for one page; `csv` or `jsonl` for all
          pages as one file.'
        schema:
          type: string
  /api/v1/whoami:
    get:
      summary: The caller's name and role
      operationId: whoami
      tags:
      - System
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Caller"
        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: optional
        in: query
        description: "`true` answers 204 in place of 401, which a browser would log\
          \ as an error. Example: `true`"
        schema:
          type: string
        required: false
  /api/v1/stream:
    get:
      operationId: stream
      tags:
      - History
      summary: Changes as they happen
      description: "Server-sent events, or a WebSocket after an upgrade. Each message\
        \ is a JSON object whose `type` is `ready`, `route` (an item of `/history`),\
        \ `table`, `peer`, `router`, `keep-alive` or `dropped`."
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema:
                type: string
              example: |+
                data: {"type":"ready"}

        "401":
          description: Credentials are missing or not valid.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: Too many requests. `Retry-After` has the seconds to wait.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: An RFC 9457 problem that names the cause.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      parameters:
      - name: prefix
        in: query
        description: "A prefix or an address. Example: `203.0.113.0/24`"
        schema:
          type: string
      - name: match
        in: query
        description: "`exact`, `longest` (per table and route distinguisher), `covering`\
          \ or `covered`. The last two include the prefix itself. The default is `exact`\
          \ for a prefix and `longest` for an address. Example: `covered`"
        schema:
          type: string
      - name: router
        in: query
        description: "A router's name, address or ID. Example: `edge1`"
        schema:
          type: string
      - name: peer
        in: query
        description: "A peer's address or ID. Example: `198.51.100.1`"
        schema:
          type: string
      - name: peer_asn
        in: query
        description: "A peer's AS. Example: `64501`"
        schema:
          type: string
      - name: role
        in: query
        description: "What a peer is to us: `provider` (or `transit`), `customer`,\
          \ `peer`, `route-server` or `route-server-client`. Example: `customer`"
        schema:
          type: string
      - name: tag
        in: query
        description: "A tag that the network file gives a peer, as `NAME:VALUE`, or\
          \ as `NAME` for any value. Example: `site:ams`"
        schema:
          type: string
      - name: view
        in: query
        description: "`in-pre`, `in-post`, `out-pre`, `out-post` or `loc-rib`. Example:\
          \ `in-pre`"
        schema:
          type: string
      - name: family
        in: query
        description: "`ipv4-` or `ipv6-` plus `unicast`, `multicast`, `labeled`, `vpn`,\
          \ `flowspec`, `vpn-flowspec`, `mvpn` or `sr-policy`; or `evpn`, `link-state`\
          \ or `rtc`. Example: `ipv4-unicast`"
        schema:
          type: string
      - name: rd
        in: query
        description: "A route distinguisher. Example: `64500:1`"
        schema:
          type: string
      - name: origin
        in: query
        description: "The origin AS. Example: `64500`"
        schema:
          type: string
      - name: as_path
        in: query
        description: "A regular expression over `as_path_text`, in which `_` is a\
          \ boundary. Write + as %2B. Example: `_64500$`"
        schema:
          type: string
      - name: community
        in: query
        description: "A standard, large or extended community. Example: `64500:100`"
        schema:
          type: string
      - name: route_target
        in: query
        description: "A route target. Example: `64500:1`"
        schema:
          type: string
      - name: next_hop
        in: query
        description: "The global or link-local next hop. Example: `198.51.100.1`"
        schema:
          type: string
      - name: rpki
        in: query
        description: "The origin's verdict: `valid`, `invalid` or `not-found`. Nothing\
          \ matches without RPKI data. Example: `invalid`"
        schema:
          type: string
      - name: include
        in: query
        description: "`dump`, `return` or both: changes that the history does not\
          \ list. Example: `dump,return`"
        schema:
          type: string
security:
- bearer: []
- proxy: []
