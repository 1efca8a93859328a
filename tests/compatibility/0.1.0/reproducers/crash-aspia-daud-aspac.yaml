# sigspec replay PROFILE THIS-FILE

version: 1
protocol: m3ua
role: sgp
finding:
  kind: crash
  message: The SUT's process ended after ASP Inactive, then Destination State Audit, then ASP Active, starting
    with the ASP down
steps:
  - reach: down
  # ASP Inactive
  - send: 01000402 00000008
    probe: false
  # Destination State Audit [Affected Point Code: 1]
  - send: 01000203 00000010 00120008 00000001
  # ASP Active
  - send: 01000401 00000008
