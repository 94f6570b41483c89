#!/usr/bin/env bash
# Installs Graunt globally into temporary prefixes, from a tarball and from a git URL, and has each copy serve a chart.
# The tarball holds the working tree; the git URL gives the last commit.
set -euo pipefail
# shellcheck source=scripts/ship/serving.sh
source "$(dirname "$0")/ship/serving.sh"

check_install() {
  local name=$1 prefix=$work/$1
  shift
  echo "Installing from the $name"
  mkdir "$prefix" "$prefix-elsewhere"
  cd "$prefix-elsewhere"
  retry_on_network_error npm install --global --prefix "$prefix" --loglevel=error "$@"
  [ ! -L "$prefix/lib/node_modules/graunt" ] || fail 'npm left a link in place of the package'
  check_notices "$prefix/lib/node_modules/graunt"

  start_server env -i PATH="$PATH" "$prefix/bin/graunt" --port 0 --store "$prefix-store"
  check_site
  stop_server
}

cd "$checkout"
cp package.json "$work/package.json.before"
npm pack --loglevel=error --pack-destination "$work" >/dev/null
cmp package.json "$work/package.json.before" || fail 'packing left package.json changed'
[[ $(tar -xOf "$work"/graunt-*.tgz package/package.json) != *'"bundleDependencies":'* ]] || fail 'the tarball has a bundle'
check_install tarball "$work"/graunt-*.tgz
# npm 12 refuses a git URL without this flag.
check_install repository --allow-git=all "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
echo 'Both installations work.'
