#!/bin/bash
# Controls osmo-stp inside the guest.
#   gateway.sh start FOLDER [supervise]   starts it with FOLDER/osmo-stp.cfg, and returns once it listens
#   gateway.sh stop FOLDER
#   gateway.sh console LINE...            types the lines at its console, in enable mode
set -u

listening() {
  # The console is TCP port 4239 (108F); 0A and 10 are the listening state.
  grep -q ':108F 0*:0000 0A' /proc/net/tcp &&
    [ "$(awk '$4 == 10' /proc/net/sctp/eps | wc -l)" -ge "$(grep -c '^ *listen ' "$1/osmo-stp.cfg")" ]
}

case $1 in
  start)
    set -m
    (
      while osmo-stp -c "$2/osmo-stp.cfg"; echo "osmo-stp ended with status $?"; [ -n "${3:-}" ]; do sleep 0.2; done
    ) >> "$2/osmo-stp.log" 2>&1 &
    echo $! > "$2/osmo-stp.pid"
    until listening "$2"; do
      if ! kill -0 $! 2> /dev/null || [ $SECONDS -gt 60 ]; then
        tail -20 "$2/osmo-stp.log" >&2
        exit 1
      fi
      sleep 0.05
    done
    ;;
  stop)
    group=$(cat "$2/osmo-stp.pid")
    while kill -KILL -- "-$group" 2> /dev/null; do sleep 0.05; done
    ;;
  console)
    shift
    exec 3<> /dev/tcp/127.0.0.1/4239 || exit 1
    # It drops unsent output on "exit", so the echo of a comment marks the end.
    printf '%s\r\n' enable 'terminal length 0' "$@" '! finished' >&3
    # The console's telnet negotiation is not text.
    timeout 30 sed '/! finished/Q' <&3 | tr -cd '\n -~'
    ;;
esac
