# The purposes of the nplab M3UA tool, which follow ETSI TS 102 381, and the cases that do their work.
# Where the tool expects more than RFC 4666 asks, the case follows the RFC.

m3ua-sgp-aspsm-v-001: { cases: [aspsm/up] }
m3ua-sgp-aspsm-v-003: { cases: [notify/as-inactive] }
m3ua-sgp-aspsm-v-005: { cases: [aspsm/down-from-inactive] }
m3ua-sgp-aspsm-v-009: { cases: [aspsm/up-blocked, aspsm/up-provisioned-as-blocked] }
m3ua-sgp-aspsm-i-001: { cases: [aspsm/up-wrong-version] }
m3ua-sgp-aspsm-i-002: { cases: [errors/undefined-before-up] }
m3ua-sgp-aspsm-i-003: { cases: [aspsm/active-before-up] }
m3ua-sgp-aspsm-i-004: { cases: [errors/type-while-inactive, errors/type-aspsm] }
m3ua-sgp-aspsm-o-001: { cases: [aspsm/up-repeated] }
m3ua-sgp-aspsm-o-003: { cases: [aspsm/up-while-active, aspsm/up-while-active-deactivates] }
m3ua-sgp-aspsm-o-004: { cases: [aspsm/down-while-down] }
m3ua-sgp-asptm-v-001: { cases: [asptm/active] }
m3ua-sgp-asptm-v-003: { cases: [notify/as-active] }
m3ua-sgp-asptm-v-005: { cases: [asptm/active] }
m3ua-sgp-asptm-v-006: { cases: [asptm/inactive] }
m3ua-sgp-asptm-v-008: { cases: [notify/as-pending] }
m3ua-sgp-asptm-v-010: { cases: [heartbeat/answered-while-active] }
m3ua-sgp-asptm-v-011: { cases: [heartbeat/echo-13-octets] }
m3ua-sgp-asptm-v-013: { cases: [notify/broadcast-stays-active, notify/n-plus-k] }
m3ua-sgp-asptm-v-014: { cases: [asptm/override-takeover] }
m3ua-sgp-asptm-v-015: { cases: [asptm/override-takeover-names-asp] }
m3ua-sgp-asptm-i-001: { cases: [errors/version-while-inactive] }
m3ua-sgp-asptm-i-003: { cases: [asptm/active-broadcast-in-override-as, asptm/active-broadcast-in-loadshare-as] }
m3ua-sgp-asptm-i-004: { cases: [asptm/active-undefined-mode-4] }
m3ua-sgp-asptm-i-005: { cases: [asptm/active-unknown-key] }
m3ua-sgp-asptm-i-006: { cases: [errors/type-while-inactive] }
m3ua-sgp-asptm-i-008: { cases: [errors/type-asptm] }
m3ua-sgp-asptm-i-009: { cases: [notify/failure-names-asp] }
m3ua-sgp-asptm-i-010: { cases: [asptm/inactive] }
m3ua-sgp-asptm-o-001: { cases: [asptm/active-repeated] }
m3ua-sgp-asptm-o-003: { cases: [asptm/inactive-repeated] }
m3ua-sgp-mtr-v-001: { cases: [traffic/names-as-on-shared-association, traffic/reaches-active-asp] }
m3ua-sgp-mtr-v-002: { cases: [traffic/reaches-active-asp, transfer/without-routing-context] }
m3ua-sgp-mtr-v-002-alternate: { cases: [errors/traffic-without-payload] }
m3ua-sgp-mtr-v-003: { cases: [traffic/reaches-active-asp] }
m3ua-sgp-mtr-v-003-alternate: { cases: [streams/traffic-on-stream-0-refused] }
m3ua-sgp-mtr-v-004: { cases: [traffic/reaches-active-asp, streams/flow-stays-in-sequence] }
m3ua-sgp-mtr-i-001: { cases: [errors/version-of-traffic] }
m3ua-sgp-mtr-i-002: { cases: [errors/class-reserved] }
m3ua-sgp-mtr-i-003: { cases: [errors/type-transfer] }
m3ua-sgp-rkm-v-001: { cases: [registration/new-key] }
m3ua-sgp-rkm-v-002: { cases: [registration/new-key, registration/then-active] }
m3ua-sgp-rkm-v-003: { cases: [deregistration/registered-key] }
m3ua-sgp-rkm-v-004: { cases: [registration/unsupported] }
m3ua-sgp-rkm-i-003: { cases: [registration/key-without-its-parts] }
m3ua-sgp-rkm-i-004: { cases: [registration/invalid-key, registration/point-code-too-wide] }
m3ua-sgp-rkm-i-005: { cases: [registration/unknown-network-appearance] }
m3ua-sgp-rkm-i-006: { cases: [registration/already-registered-inactive, registration/overlapping-key] }
m3ua-sgp-rkm-i-007: { cases: [registration/denied-key] }
m3ua-sgp-rkm-i-008: { cases: [registration/unprovisioned-key] }
m3ua-sgp-rkm-i-009: { cases: [registration/no-room] }
m3ua-sgp-rkm-i-010: { cases: [registration/unsupported-part] }
m3ua-sgp-rkm-i-011: { cases: [registration/other-mode-than-override] }
m3ua-sgp-rkm-i-012: { cases: [registration/other-mode-than-override] }
m3ua-sgp-rkm-i-013: { cases: [registration/undefined-mode] }
m3ua-sgp-rkm-i-014: { cases: [registration/other-mode-than-loadshare] }
m3ua-sgp-rkm-i-015: { cases: [registration/other-mode-than-loadshare] }
m3ua-sgp-rkm-i-017: { cases: [registration/other-mode-than-broadcast] }
m3ua-sgp-rkm-i-018: { cases: [registration/other-mode-than-broadcast] }
m3ua-sgp-rkm-i-020: { cases: [deregistration/unknown-context] }
m3ua-sgp-rkm-i-021: { cases: [deregistration/permanent-key] }
m3ua-sgp-rkm-i-022: { cases: [deregistration/while-active] }
m3ua-sgp-rkm-i-023: { cases: [registration/undefined-type] }
m3ua-sgp-ssnm-001: { cases: [destinations/audit-congested] }
m3ua-sgp-ssnm-002: { cases: [destinations/audit-restricted] }
m3ua-sgp-ssnm-003: { cases: [destinations/audit-unavailable, destinations/audit-down-as] }
m3ua-sgp-ssnm-004: { cases: [destinations/audit-available, destinations/audit-active-as, routing/audit-range] }

# The SUT as an ASP.
m3ua-asp-aspsm-v-002: { cases: [asp-requests/up] }
m3ua-asp-aspsm-v-005: { cases: [asp-requests/down-from-inactive] }
m3ua-asp-aspsm-v-005-alternate: { cases: [asp-requests/whole-cycle, asp-requests/down-from-active] }
m3ua-asp-aspsm-i-001: { cases: [asp-requests/up-ack-of-version-2] }
m3ua-asp-aspsm-i-002: { cases: [asp-requests/down-ack-of-version-2] }
m3ua-asp-aspsm-i-002-alternate: { cases: [asp-requests/down-ack-of-version-2] }
m3ua-asp-aspsm-i-003: { cases: [asp-requests/up-answered-undefined-type, errors/type-aspsm] }
m3ua-asp-aspsm-o-001: { cases: [asp-requests/up-answered-down-ack] }
m3ua-asp-aspsm-o-002: { cases: [asp-requests/up-answered-active-ack] }
m3ua-asp-asptm-v-001: { cases: [asp-requests/active] }
m3ua-asp-asptm-v-002: { cases: [asp-requests/active] }
m3ua-asp-asptm-v-005: { cases: [asp-requests/inactive-from-active] }
m3ua-asp-asptm-v-007: { cases: [heartbeat/echo-5000-octets] }
m3ua-asp-asptm-v-008: { cases: [heartbeat/echo-600-octets] }
m3ua-asp-asptm-i-001: { cases: [asp-requests/active-ack-of-version-2] }
m3ua-asp-asptm-i-002: { cases: [asp-requests/inactive-ack-of-version-2] }
m3ua-asp-asptm-i-003: { cases: [errors/type-while-inactive] }
m3ua-asp-asptm-o-001: { cases: [asp-requests/active-answered-up-ack] }
m3ua-asp-mtr-v-001: { cases: [asp-traffic/sent, asp-traffic/names-each-as] }
m3ua-asp-mtr-v-002: { cases: [asp-traffic/sent] }
m3ua-asp-mtr-v-003: { cases: [asp-traffic/sent] }
m3ua-asp-mtr-i-001: { cases: [errors/version-of-traffic] }
m3ua-asp-mtr-i-002: { cases: [errors/class-reserved] }
m3ua-asp-mtr-i-003: { cases: [errors/type-transfer] }
m3ua-asp-rkm-v-002: { cases: [asp-registration/request] }
m3ua-asp-rkm-v-003: { cases: [asp-registration/deregister] }
m3ua-asp-rkm-v-004: { cases: [asp-registration/deregister] }
m3ua-asp-rkm-i-001: { cases: [asp-registration/answered-with-undefined-type] }
m3ua-asp-ssnm-001: { cases: [asp-destinations/duna-taken, asp-audit/period] }
m3ua-asp-ssnm-002: { cases: [asp-destinations/isolation-taken] }
m3ua-asp-ssnm-003: { cases: [asp-destinations/drst-taken] }
m3ua-asp-ssnm-004: { cases: [asp-destinations/isolation-taken] }
m3ua-asp-ssnm-005: { cases: [asp-destinations/scon-taken] }
m3ua-asp-ssnm-006: { cases: [asp-destinations/isolation-taken] }
m3ua-asp-ssnm-007: { cases: [asp-destinations/dupu-taken] }
m3ua-asp-ssnm-008: { cases: [asp-destinations/dupu-with-mask] }
