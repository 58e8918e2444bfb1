// Package capture turns the files that kiosks send into pixels, and names what each file is for.
package capture
