#!/usr/bin/env bash
# Copies what make build left in bin/ under a prefix, so that it needs neither the checkout nor the cache.
set -euo pipefail
(($# == 2)) || { echo "usage: $0 DESTDIR PREFIX" >&2; exit 2; }
prefix=$(realpath -ms "$2")
target=$(realpath -ms "$1$prefix")
cd "$(dirname "$0")/../.."
umask 022

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
install -D -t "$stage/lib/ficha" bin/ficha bin/ficha-*
install -D -m 644 -t "$stage/lib/ficha/models" bin/models/*
install -d "$stage/bin" "$stage/lib/systemd/system"
ln -s ../lib/ficha/ficha "$stage/bin/ficha"

unit() { sed "s|@DESCRIPTION@|$2|; s|@COMMAND@|$prefix/bin/ficha $3|" internal/packaging/unit.in >"$stage/lib/systemd/system/$1.service"; }
unit ficha "API, pages and workers" "serve --no-admin-token"
unit ficha-worker workers worker
install -D -m 644 internal/packaging/sysusers.conf "$stage/lib/sysusers.d/ficha.conf"

doc=$stage/share/doc/ficha
install -D -m 644 -t "$doc" README.md LICENSE
cp -r docs "$doc"
CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/... | sort -u | while read -r module dir; do
	find "$dir" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec install -D -m 644 -t "$doc/licenses/$module" {} +
done
chmod -R a+rX "$stage"

# Only the copy needs root, whose PATH may not have Go.
existing=$target
while [[ ! -e $existing ]]; do existing=$(dirname "$existing"); done
root=()
[[ -w $existing ]] || root=(sudo)
"${root[@]}" mkdir -p "$target"
tar -C "$stage" -c bin lib share | "${root[@]}" tar -C "$target" -x --no-same-owner --no-overwrite-dir --keep-directory-symlink
