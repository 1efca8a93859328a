# sigspec replay PROFILE THIS-FILE

version: 1
protocol: m3ua
role: sgp
finding:
  kind: violation
  requirement: reserved-octet-zero
  message: The header's reserved octet is not 0
steps:
  - reach: active
  # ASP Down
  - send: 01000302 00000008
