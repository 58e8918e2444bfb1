#!/usr/bin/env bash
# Makes a Debian package, in the given folder, of what make build left in bin/.
set -euo pipefail
(($# == 1)) || { echo "usage: $0 DIR" >&2; exit 2; }
out=$(realpath -m "$1")
here=$(dirname "$(realpath "$0")")
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/ficha
"$here/install.sh" "$tree" /usr
"$here/portable.sh" "$tree"/usr/lib/ficha/ficha-*
strip "$tree"/usr/lib/ficha/ficha*
cp "$tree/usr/share/doc/ficha/LICENSE" "$tree/usr/share/doc/ficha/copyright"
install -D -m 600 "$here/ficha.env" "$tree/etc/ficha/ficha.env"
install -D -t "$tree/DEBIAN" "$here/postinst" "$here/prerm"
echo /etc/ficha/ficha.env >"$tree/DEBIAN/conffiles"

touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 "$tree"/usr/lib/ficha/ficha-* | sed 's/^shlibs:Depends=//')
version=$("$tree/usr/bin/ficha" --version)
architecture=$(dpkg --print-architecture)
cat >"$tree/DEBIAN/control" <<CONTROL
Package: ficha
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-ficha maintainers <root@localhost>}
Installed-Size: $(du -sk "$tree" | cut -f1)
Depends: $libraries, libopenblas0-serial, redis-server, adduser, ca-certificates
Section: misc
Priority: optional
Description: enrollment for Brazil's national identity card (CIN)
 Checks a record, a photo, ten fingerprints and a signature, and hands what
 passes to issuance as a signed package. The face models are included.
CONTROL
mkdir -p "$out"
dpkg-deb --root-owner-group -Zzstd -z3 --build "$tree" "$out/ficha_${version}_$architecture.deb"
