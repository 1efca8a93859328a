#!/bin/bash
# Makes one ASP of osmo-stp-asp.cfg connect anew, through the console of the lab's osmo-stp.
#   reconnect-asp.sh PROTOCOL PORT
# After a crash, the console is back once the lab's supervisor has done its work.
until exec 3<> "/dev/tcp/$SIGSPEC_HOST/4239"; do sleep 0.2; done 2> /dev/null
printf '%s\r\n' enable 'configure terminal' 'cs7 instance 0' "asp $1 $2 0 $1" exit '! finished' >&3
timeout 10 sed -n '/! finished/Q' <&3
