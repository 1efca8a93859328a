# The purposes of the nplab SUA tool, which follow ETSI TS 101 592, and the cases that do their work.
# Where the tool expects more than RFC 3868 asks, the case follows the RFC.

sua-sgp-aspsm-v-01: { cases: [aspsm/up] }
sua-sgp-aspsm-v-02: { cases: [notify/as-inactive] }
sua-sgp-aspsm-v-03: { cases: [aspsm/down-from-inactive] }
sua-sgp-aspsm-v-04: { cases: [aspsm/up-blocked, aspsm/up-provisioned-as-blocked] }
sua-sgp-aspsm-i-01: { cases: [aspsm/up-wrong-version] }
sua-sgp-aspsm-i-02: { cases: [errors/undefined-before-up, errors/type-aspsm] }
sua-sgp-aspsm-i-03: { cases: [aspsm/active-before-up] }
sua-sgp-aspsm-i-04: { cases: [errors/type-while-inactive, errors/type-aspsm] }
sua-sgp-aspsm-o-01: { cases: [aspsm/up-repeated] }
sua-sgp-aspsm-o-02: { cases: [aspsm/up-while-active, aspsm/up-while-active-deactivates] }
sua-sgp-aspsm-o-03: { cases: [aspsm/down-while-down] }
sua-sgp-asptm-v-01: { cases: [asptm/active] }
sua-sgp-asptm-v-02: { cases: [notify/as-active] }
sua-sgp-asptm-v-03: { cases: [asptm/active] }
sua-sgp-asptm-v-04: { cases: [asptm/inactive] }
sua-sgp-asptm-v-05: { cases: [notify/as-pending] }
sua-sgp-asptm-v-06: { cases: [heartbeat/answered-while-active] }
sua-sgp-asptm-v-07: { cases: [heartbeat/echo-13-octets] }
sua-sgp-asptm-v-08: { cases: [notify/broadcast-stays-active, notify/n-plus-k] }
sua-sgp-asptm-v-09: { cases: [asptm/override-takeover] }
sua-sgp-asptm-v-10: { cases: [asptm/override-takeover] }
sua-sgp-asptm-i-01: { cases: [errors/version-while-inactive] }
sua-sgp-asptm-i-02: { cases: [asptm/active-broadcast-in-override-as, asptm/active-broadcast-in-loadshare-as] }
sua-sgp-asptm-i-03: { cases: [asptm/active-undefined-mode-4] }
sua-sgp-asptm-i-04: { cases: [asptm/active-unknown-key] }
sua-sgp-asptm-i-05: { cases: [errors/type-while-inactive, errors/type-asptm] }
sua-sgp-asptm-i-06: { cases: [errors/type-asptm] }
sua-sgp-asptm-i-07:
  reason: RFC 3868 defines the Notify "ASP Failure" in section 3.9.13, and no procedure that sends it. The failure of a standby ASP changes no AS state. notify/failure-names-asp tests a failure that does.
sua-sgp-asptm-i-08: { cases: [asptm/inactive] }
sua-sgp-asptm-o-01: { cases: [asptm/active-repeated] }
sua-sgp-asptm-o-02: { cases: [asptm/inactive-repeated] }
sua-sgp-mtr-i-01: { cases: [errors/version-of-traffic] }
sua-sgp-mtr-i-02: { cases: [errors/class-reserved] }
sua-sgp-mtr-i-03: { cases: [errors/type-connectionless] }
sua-sgp-mtr-i-04: { cases: [errors/type-connection-oriented] }

# The SUT as an ASP.
sua-asp-aspsm-v-01: { cases: [asp-requests/up] }
sua-asp-aspsm-v-02: { cases: [asp-requests/down-from-inactive] }
sua-asp-aspsm-v-02-alternate: { cases: [asp-requests/whole-cycle, asp-requests/down-from-active] }
sua-asp-aspsm-i-01: { cases: [asp-requests/up-ack-of-version-2] }
sua-asp-aspsm-i-02: { cases: [asp-requests/down-ack-of-version-2] }
sua-asp-aspsm-i-02-alternate: { cases: [asp-requests/down-ack-of-version-2] }
sua-asp-aspsm-i-03: { cases: [asp-requests/up-answered-undefined-type, errors/type-aspsm] }
sua-asp-aspsm-o-01: { cases: [asp-requests/up-answered-down-ack] }
sua-asp-aspsm-o-02: { cases: [asp-requests/up-answered-active-ack] }
sua-asp-asptm-v-01: { cases: [asp-requests/active] }
sua-asp-asptm-v-02: { cases: [asp-requests/active] }
sua-asp-asptm-v-03: { cases: [asp-requests/inactive-from-active] }
sua-asp-asptm-v-04: { cases: [heartbeat/echo-5000-octets] }
sua-asp-asptm-v-05: { cases: [heartbeat/echo-600-octets] }
sua-asp-asptm-i-01: { cases: [asp-requests/active-ack-of-version-2] }
sua-asp-asptm-i-02: { cases: [asp-requests/inactive-ack-of-version-2] }
sua-asp-asptm-i-03: { cases: [errors/type-while-inactive] }
sua-asp-asptm-o-01: { cases: [asp-requests/active-answered-up-ack] }
sua-asp-mtr-v-01: { cases: [asp-traffic/sent, asp-traffic/names-each-as] }
sua-asp-mtr-v-02: { cases: [asp-traffic/sent] }
sua-asp-mtr-v-03: { cases: [asp-traffic/sent] }
sua-asp-mtr-i-01: { cases: [errors/version-of-traffic] }
sua-asp-mtr-i-02: { cases: [errors/class-reserved] }
sua-asp-mtr-i-03: { cases: [errors/type-connectionless] }
sua-asp-mtr-i-04: { cases: [errors/type-connection-oriented] }
