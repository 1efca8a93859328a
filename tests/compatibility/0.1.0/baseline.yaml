# Known failures, for `sigspec run --baseline`. Give each a reason: `sigspec baseline` keeps it.
version: 1
failures:
  - protocol: m3ua
    role: sgp
    case: crash/aspia-daud-aspac
    requirements:
      - crash:heartbeat-acknowledged
    reason: Known.
  - protocol: m3ua
    role: sgp
    case: setup/faults-in-passing
    requirements:
      - reserved-octet-zero
    reason: Known.
