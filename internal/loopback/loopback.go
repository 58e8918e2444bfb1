// Package loopback tells the addresses on which plain HTTP never leaves the machine.
package loopback

import (
	"net/netip"
	"strings"
)

// Host reports whether a host name or address is this machine's loopback.
func Host(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
