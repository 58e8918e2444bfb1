package brazil

import (
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"ficha/internal/loose"
)

// Code is Brazil's own code in ISO 3166-1.
const Code = "BRA"

// notCountries holds the regions that CLDR knows, and that ISO 3166-1 has withdrawn or only reserves.
const notCountries = "AC AN CP CQ CS DG EA EZ FQ IC NT PC SU TA UN XK YU"

var countriesBySpelling = sync.OnceValue(func() map[string]string {
	index := map[string]string{"eua": "USA", "holanda": "NLD", "inglaterra": "GBR", "estadosunidosdaamerica": "USA"}
	for first := 'A'; first <= 'Z'; first++ {
		for second := 'A'; second <= 'Z'; second++ {
			letters := string([]rune{first, second})
			region, err := language.ParseRegion(letters)
			if err != nil || !region.IsCountry() || region.Canonicalize() != region || strings.Contains(notCountries, letters) {
				continue
			}
			for _, spelling := range []string{letters, region.ISO3(), display.Portuguese.Regions().Name(region), display.English.Regions().Name(region)} {
				index[loose.Fold(spelling)] = region.ISO3()
			}
		}
	}
	delete(index, "")
	return index
})

// FindCountry returns the three letters of ISO 3166-1 for a country given by two or three letters, or by its name in Portuguese or English.
func FindCountry(text string) (string, bool) {
	code, found := countriesBySpelling()[loose.Fold(text)]
	return code, found
}
