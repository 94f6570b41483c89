# shellcheck shell=bash
# Sourced by the checks that run an installed Graunt. Sets $checkout and $work, and cleans up after them.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
server_pid=
trap '[ -z "$server_pid" ] || kill -KILL "$server_pid" 2>/dev/null || true; rm -rf "$work"' EXIT
# shellcheck source=scripts/ship/registry.sh
source "$checkout/scripts/ship/registry.sh"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Runs the given command in the background, and sets $server_url once it is ready.
start_server() {
  : >"$work/stderr"
  "$@" >"$work/stdout" 2>"$work/stderr" &
  server_pid=$!
  for _ in {1..600}; do
    server_url=$(sed -n 's/^Graunt is ready at //p' "$work/stderr")
    [ -z "$server_url" ] || return 0
    kill -0 "$server_pid" 2>/dev/null || break
    sleep 0.1
  done
  fail "the server did not start: $(cat "$work/stderr")"
}

check_site() {
  node "$checkout/scripts/ship/check-site.mjs" "$server_url"
}

# Takes the folder of an installed Graunt, and looks for a library, a browser script, a font and the map's shapes.
check_notices() {
  local name
  for name in express accessible-autocomplete source-sans world-atlas; do
    grep -q "^$name [0-9]" "$1/dist/THIRD-PARTY-NOTICES.txt" || fail "$1 has no notice for $name"
  done
}

# Allows the 10 seconds that Docker does.
stop_server() {
  kill -TERM "$server_pid"
  timeout 10 tail --pid="$server_pid" --sleep-interval=0.1 --follow /dev/null || fail 'the server outlived SIGTERM'
  local pid=$server_pid
  server_pid=
  wait "$pid" || fail "the server ended with code $? on SIGTERM: $(cat "$work/stderr")"
}
