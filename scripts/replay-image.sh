#!/usr/bin/env bash
# Follows the Dockerfile without a Docker engine, then runs the result as the container would.
set -euo pipefail
# shellcheck source=scripts/ship/serving.sh
source "$(dirname "$0")/ship/serving.sh"
# shellcheck source=scripts/ship/dockerfile.sh
source "$checkout/scripts/ship/dockerfile.sh"

[ "$(id -u)" = 0 ] || fail "run this as root: it must switch to the image's user"
umask 022
chmod a+rx "$work"
replay_dockerfile
cd "$workdir"

[ "${user%:*}" != 0 ] || fail 'the image runs as root'
[[ " ${environment[*]} " == *' GRAUNT_HOST=0.0.0.0 '* ]] || fail 'the image cannot be reached from outside'
[[ " ${environment[*]} " == *" GRAUNT_STORE=${volumes[0]:-} "* ]] || fail 'the store is not a volume'
build_tools=$(node -p "Object.entries(require(process.argv[1]).packages).filter(([path, { dev }]) => dev && fs.existsSync(path)).map(([path]) => path).join()" "$checkout/package-lock.json")
[ -z "$build_tools" ] || fail "the image holds development dependencies: $build_tools"
check_notices "$workdir"

# No network namespace keeps the replay apart, so it listens on loopback.
in_image=(setpriv --reuid "${user%:*}" --regid "${user#*:}" --clear-groups env -i "${environment[@]}" GRAUNT_HOST=127.0.0.1)
writable=$("${in_image[@]}" find "$workdir" -writable -print -quit)
[ -z "$writable" ] || fail "the image's user can write to $writable"
"${in_image[@]}" touch "${volumes[0]}/probe" || fail "the image's user cannot write to the store"

# The image's fonts take the place of this machine's. Where mounting is forbidden, they can only be added to them.
if unshare --mount true 2>/dev/null && [ -d /usr/share/fonts ]; then
  # shellcheck disable=SC2016
  with_fonts=(unshare --mount sh -c 'mount --bind "$0" /usr/share/fonts && exec "$@"' "$root/usr/share/fonts" "${in_image[@]}")
else
  echo "Any fonts of this machine stay in view, so the next check may pass on them." >&2
  with_fonts=("${in_image[@]}" "XDG_DATA_DIRS=$root/usr/share")
fi
node "$checkout/scripts/ship/check-fonts.mjs" "${volumes[0]}/probe.png" "${with_fonts[@]}" "${entrypoint[@]}"

start_server "${in_image[@]}" GRAUNT_PORT=0 "${entrypoint[@]}" "${cmd[@]}"
healthy() { "${in_image[@]}" GRAUNT_PORT="${server_url##*:}" "${health[@]}"; }
healthy || fail 'the health check fails on a running server'
check_site
stop_server
if healthy; then fail 'the health check passes with no server'; fi
echo "The image's steps work on Node $("${in_image[@]}" node --version) as user $user."
