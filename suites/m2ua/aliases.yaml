# The purposes of the nplab M2UA tool, which follow ETSI TS 102 380, and the cases that do their work.
# Where the tool expects more than RFC 3331 asks, the case follows the RFC.

m2ua-sgp-aspm-v-01: { cases: [aspsm/up, notify/as-inactive] }
m2ua-sgp-aspm-v-02: { cases: [notify/as-inactive-for-each-as] }
m2ua-sgp-aspm-v-03: { cases: [notify/second-asp-changes-nothing] }
m2ua-sgp-aspm-v-04: { cases: [interfaces/subset-activates-all, asptm/active, notify/as-active] }
m2ua-sgp-aspm-v-05: { cases: [interfaces/repeated, notify/as-active] }
m2ua-sgp-aspm-v-06: { cases: [interfaces/range, notify/as-active] }
m2ua-sgp-aspm-v-07: { cases: [asptm/inactive, notify/as-pending] }
m2ua-sgp-aspm-v-08: { cases: [asptm/active, asptm/several-ases-at-once, notify/as-active] }
m2ua-sgp-aspm-v-09: { cases: [asptm/several-ases-one-by-one] }
m2ua-sgp-aspm-v-10: { cases: [asptm/inactive, asptm/several-ases-at-once] }
m2ua-sgp-aspm-v-11: { cases: [asptm/several-ases-one-by-one] }
m2ua-sgp-aspm-v-12: { cases: [interfaces/range, notify/as-active-reaches-standby] }
m2ua-sgp-aspm-v-13:
  { cases: [asptm/override-takeover, asptm/loadshare-second-asp-joins, notify/as-active-reaches-standby] }
m2ua-sgp-aspm-v-14: { cases: [notify/loadshare-stays-active, notify/n-plus-k] }
m2ua-sgp-aspm-v-15: { cases: [heartbeat/before-up, heartbeat/burst, heartbeat/echo-200-octets] }
m2ua-sgp-aspm-io-01: { cases: [aspsm/up-repeated] }
m2ua-sgp-aspm-io-02: { cases: [errors/traffic-while-inactive] }
m2ua-sgp-aspm-io-03: { cases: [asptm/active-repeated] }
m2ua-sgp-aspm-io-04: { cases: [aspsm/up-while-active, aspsm/up-while-active-deactivates] }
m2ua-sgp-aspm-iv-01: { cases: [aspsm/up-wrong-version] }
m2ua-sgp-aspm-iv-02: { cases: [errors/class-other-layer] }
m2ua-sgp-aspm-iv-03: { cases: [errors/type-asptm] }
m2ua-sgp-aspm-iv-04: { cases: [asptm/active-override-in-loadshare-as] }
m2ua-sgp-aspm-iv-05:
  reason: Section 4.2.1 of RFC 3331 has ASP Active sent on the stream of its traffic, so an Error would be wrong. streams/asptm-on-data-stream wants it acknowledged.
m2ua-sgp-aspm-iv-06: { cases: [asptm/active-unknown-key] }
m2ua-sgp-aspm-iv-07: { cases: [aspsm/up-identifier-required, aspsm/up-without-identifier] }
m2ua-sgp-aspm-iv-08: { cases: [aspsm/up-duplicate-identifier] }
m2ua-sgp-iim-v-01: { cases: [registration/new-key] }
m2ua-sgp-iim-v-02: { cases: [deregistration/registered-key] }
m2ua-sgp-iim-v-03: { cases: [registration/second-asp] }
m2ua-sgp-iim-v-04: { cases: [deregistration/shared-key-kept] }
m2ua-sgp-iim-v-05: { cases: [deregistration/shared-key-kept] }
m2ua-sgp-iim-io-01: { cases: [deregistration/active-interface] }
m2ua-sgp-maup-v-01: { cases: [link/establish, link/establish-repeated] }
m2ua-sgp-maup-v-02: { cases: [traffic/reaches-active-asp] }
m2ua-sgp-maup-v-03: { cases: [link/release] }
m2ua-sgp-maup-v-04: { cases: [link-events/failure] }
m2ua-sgp-maup-v-05: { cases: [link/state-flush-buffers] }
m2ua-sgp-maup-v-06: { cases: [link/state-continue] }
m2ua-sgp-maup-v-07: { cases: [link/state-clear-rtb] }
m2ua-sgp-maup-v-08: { cases: [link-audit/in-service] }
m2ua-sgp-maup-v-09: { cases: [link/state-congestion-clear] }
m2ua-sgp-maup-v-10: { cases: [link/state-congestion-accept] }
m2ua-sgp-maup-v-11: { cases: [link/state-congestion-discard] }
m2ua-sgp-maup-v-12: { cases: [link-events/remote-outage] }
m2ua-sgp-maup-v-13: { cases: [link-events/local-outage] }
m2ua-sgp-maup-v-14: { cases: [link-events/congestion] }
m2ua-sgp-maup-v-15: { cases: [link-events/congestion, link-events/congestion-levels] }
m2ua-sgp-maup-v-16: { cases: [retrieval/bsn, retrieval/bsn-in-service] }
m2ua-sgp-maup-v-17: { cases: [retrieval/messages] }
m2ua-sgp-maup-v-18: { cases: [retrieval/changeover-all, retrieval/changeover-after-fsn] }
m2ua-sgp-maup-v-19: { cases: [traffic/reaches-active-asp] }
m2ua-sgp-maup-iv-01: { cases: [streams/maup-on-stream-0] }
m2ua-sgp-maup-iv-02: { cases: [interfaces/state-unknown] }
m2ua-sgp-geh-01-1: { cases: [asptm/active-unknown-key] }
m2ua-sgp-geh-01-2: { cases: [asptm/inactive-unknown-key] }
m2ua-sgp-geh-01-3: { cases: [interfaces/establish-unknown] }
m2ua-sgp-geh-02: { cases: [asptm/active-undefined-mode-0, asptm/active-undefined-mode-4] }
m2ua-sgp-geh-03-1: { cases: [interfaces/active-text-refused] }
m2ua-sgp-geh-03-2: { cases: [interfaces/inactive-text-refused] }
m2ua-sgp-geh-03-3: { cases: [interfaces/establish-text-refused] }
m2ua-sgp-geh-04: { cases: [errors/undefined-before-up, errors/class-other-layer] }
m2ua-sgp-geh-05: { cases: [link/state-undefined-next, link/state-undefined-highest] }
m2ua-sgp-geh-06-1: { cases: [errors/parameter-length-below-header] }
m2ua-sgp-geh-06-2: { cases: [interfaces/establish-empty] }
m2ua-sgp-geh-07: { cases: [format/foreign-parameter] }
m2ua-sgp-geh-08: { cases: [interfaces/establish-missing] }
