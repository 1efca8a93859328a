#!/bin/bash
# Ends the lab's osmo-stp through its console. The lab's supervisor starts it again, and its ASPs connect at once.
until exec 3<> "/dev/tcp/$SIGSPEC_HOST/4239"; do sleep 0.2; done 2> /dev/null
printf '%s\r\n' enable shutdown >&3
timeout 10 cat <&3 > /dev/null || true
