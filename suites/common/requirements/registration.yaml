# Routing key management (M3UA, SUA) and link key management (M2UA), at the side that is registered with.

registration-unsupported-refused:
  text: 'A node without registration answers a Registration Request with an Error: Unsupported Message Class in M3UA, Unsupported Message Type in SUA.'
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p90.6
  sua: 4.4.1 p110.2

registration-answered:
  text: Each key of a Registration Request gets a result, in one response or in several. A key that is accepted gets its Routing Context or Interface Identifier, and the ASP is then in its AS.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p73.7
  m3ua: 4.4.1 p90.5
  sua: 4.4.1 p110.1

registration-echoes-local-id:
  text: A Registration Result has the local identifier of the key that it is about.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.4.2 p55.2
  m3ua: 3.6.2 p55.6
  sua: 3.9.20 p71.7

registration-context-unique:
  text: No two keys are given the same Routing Context or Interface Identifier.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p73.7 keyword
  m3ua: 4.4.1 p90.5
  sua: 4.4.1 p110.1

registration-failure-has-context-0:
  text: The result of a failed registration has 0 as its Routing Context or Interface Identifier.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.4.2 p55.10
  m3ua: 3.6.2 p56.6
  sua: 3.9.20 p71.8

registration-joins-as:
  text: An ASP that registers a key which exists is either refused, or added to the AS of that key and given its Routing Context or Interface Identifier.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p73.7
  m3ua: 4.4.1 p90.5
  sua: 4.4.1 p110.1

registered-as-notified:
  text: An AS that registration creates changes state like any other, and its ASPs are notified of that.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.5 p72.2
  m3ua: 4.3.4.5 p88.8
  sua: 4.3.4.5 p108.6

registration-invalid-key-refused:
  text: A key with invalid content gets a status that says the key, or the part at fault, is invalid.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p73.8
  m3ua: 4.4.1 p90.7
  sua: 4.4.1 p110.1

registration-overlap-refused:
  text: A key that would select some of the traffic of another gets the status for a key that is not unique.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p74.1
  m3ua: 4.4.1 p90.8
  sua: 4.4.1 p110.3

registration-repeat-refused:
  text: A key that the ASP has already, by provisioning or by registration, gets Routing Key Already Registered, whether or not the ASP is active.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p91.1

registration-repeat-names-context:
  text: Routing Key Already Registered comes with the Routing Context that the key has.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p91.1 keyword

registration-denied:
  text: A registration that the node does not authorize gets Permission Denied.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p74.2
  m3ua: 4.4.1 p91.3
  sua: 4.4.1 p110.4

registration-unprovisioned-refused:
  text: A node that creates no keys, or only provisioned ones, answers any other with the status for a key that is not provisioned.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p74.3
  m3ua: 4.4.1 p91.4
  sua: 4.4.1 p110.5

registration-exhausted-refused:
  text: A node with no room for another key answers a new one with Insufficient Resources.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.1 p74.4
  m3ua: 4.4.1 p91.5
  sua: 4.4.1 p110.6

registration-unsupported-field-refused:
  text: A new key with a part that the node does not support gets Unsupported RK Parameter Field.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p91.7
  sua: 4.4.1 p110.7

registration-mode-refused:
  text: A key whose traffic mode is undefined, or is not that of its AS, gets Unsupported Traffic Handling Mode.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p92.1
  sua: 4.4.1 p111.2

registration-change-answered:
  text: A request with the Routing Context of a key either changes that key, or gets Routing Key Change Refused.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p91.2
  sua: 4.4.1 p111.4

registration-change-of-unknown-refused:
  text: A request to change the key of a Routing Context that does not exist gets Routing Key Change Refused.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.4.1 p91.2

result-in-one-response:
  text: Where a request is answered in several responses, each result is in only one of them.
  level: should
  roles: [sgp, ipsp]
  m3ua: 3.6.2 p55.3 keyword

deregistration-answered:
  text: Each Routing Context or Interface Identifier of a Deregistration Request gets a result, and an ASP that is registered for it leaves its AS.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.2 p75.2
  m3ua: 4.4.2 p92.9
  sua: 4.4.2 p112.2

deregistration-echoes-context:
  text: A Deregistration Result has the Routing Context or Interface Identifier that it is about, as the request gave it.
  level: must
  roles: [sgp, ipsp]
  m2ua: 3.3.4.4 p57.7
  m3ua: 3.6.4 p58.6
  sua: 3.9.21 p72.4

deregistration-validated:
  text: A deregistration fails unless the ASP is registered in the AS that it names.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.2 p74.8
  m3ua: 4.4.2 p92.6
  sua: 4.4.2 p111.8

deregistration-failure-has-cause:
  text: The result of a deregistration that fails gives the cause.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.4.2 p75.2
  m3ua: 4.4.2 p92.9
  sua: 4.4.2 p112.2

deregistration-while-active-answered:
  text: An ASP that deregisters while it is active is either deregistered, or told that it is active and left as it was.
  level: should
  roles: [sgp, ipsp]
  m3ua: 3.6.4 p58.10 reading
  sua: 3.9.23 p73.7 reading

deregistration-while-active-refused:
  text: A De-Registration Request for an Interface Identifier that the ASP is active for draws the Error ASP Active for Interface Identifier(s).
  level: must
  roles: [sgp]
  m2ua: 3.3.3.1 p47.2

deregistration-in-one-response:
  text: All the results of a De-Registration Request come in one response.
  level: must
  roles: [sgp]
  m2ua: 4.4.2 p75.3 keyword

deregistration-keeps-shared-key:
  text: A key is kept while another ASP is still in its AS.
  level: should
  roles: [sgp, ipsp]
  m2ua: 4.4.2 p75.1 must
  m3ua: 4.4.2 p92.8 keyword
  sua: 4.4.2 p112.1 keyword

deregistration-may-delete-key:
  text: A key whose last ASP has deregistered may be deleted.
  level: may
  roles: [sgp, ipsp]
  m2ua: 4.4.2 p75.1 keyword
  m3ua: 4.4.2 p92.8 keyword
  sua: 4.4.2 p112.1 keyword

asp-down-deregisters:
  text: An ASP Down ends all the registrations of the ASP.
  level: must
  roles: [sgp, ipsp]
  m2ua: 4.3.4.2 p66.10 keyword
  m3ua: 4.3.4.2 p81.6 keyword
  sua: 4.3.4.2 p102.5 keyword

asp-up-while-active-deregisters:
  text: An ASP Up from an active ASP ends all its registrations.
  level: must
  roles: [sgp, ipsp]
  m3ua: 4.3.4.1 p80.5
