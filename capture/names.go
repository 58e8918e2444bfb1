package capture

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// synonyms lists, under the word that slotsByMeaning uses, the others that mean the same. Those under "" mean nothing.
var synonyms = map[string]string{
	"":            "de do da of the titular requerente image imagem img scan scanned digitalizada digitalizado print prints impressao impressoes",
	"face":        "foto fotografia photo photograph portrait retrato rosto facial selfie",
	"signature":   "assinatura firma sign",
	"record":      "registro cadastro dados",
	"student":     "estudante aluno aluna",
	"transaction": "transacao",
	"card":        "ficha cartao decadactilar decadatilar tenprint",
	"slap":        "slaps pousada pousadas batida batidas simultanea simultaneas",
	"finger":      "fingers fingerprint dedo dedos digital digitais",
	"hand":        "mao",
	"right":       "direito direita dir",
	"left":        "esquerdo esquerda esq",
	"thumbs":      "polegares",
	"thumb":       "polegar",
	"index":       "indicador",
	"middle":      "medio",
	"ring":        "anular anelar",
	"little":      "minimo mindinho pinky",
}

var meanings = func() map[string]string {
	m := map[string]string{}
	for meaning, words := range synonyms {
		for _, word := range strings.Fields(words) {
			m[word] = meaning
		}
	}
	return m
}()

// slotsByMeaning is keyed by meaningOf, so word order does not matter.
var slotsByMeaning = func() map[string]Slot {
	m := map[string]Slot{}
	add := func(slot Slot, names ...string) {
		for _, name := range names {
			m[meaningOf(name)] = slot
		}
	}
	for _, slot := range slotOrder {
		add(slot, string(slot))
	}
	add(Face, "foto 3x4", "foto digital")
	add(Signature, "assinatura digital")
	add(Student, "student record")
	add(Card, "ten-print card", "fingerprint card")
	add(SlapRight, "right hand", "right hand slap", "right fingers slap")
	add(SlapLeft, "left hand", "left hand slap", "left fingers slap")
	add(SlapThumbs, "polegares")
	for i, finger := range []string{"thumb", "index", "middle", "ring", "little"} {
		for hand, side := range []string{"right", "left"} {
			position := Position(1 + i + 5*hand)
			for _, filler := range []string{"", "finger", "hand", "finger hand"} {
				name := strings.Join([]string{side, finger, filler}, " ")
				add(position.Slot(), name, name+" "+strconv.Itoa(int(position)))
			}
		}
	}
	return m
}()

var (
	wordPattern   = regexp.MustCompile(`\pL+|\d+`)
	accentPattern = regexp.MustCompile(`\pM`)
	humpPattern   = regexp.MustCompile(`(\p{Ll})(\p{Lu}\p{Ll})`)
	// litterPattern matches what systems and editors leave beside a file: hidden files, backups, sidecars and partial downloads.
	litterPattern    = regexp.MustCompile(`(?i)^[.~#]|~$|:zone\.identifier$|\.(db|ini|bak|old|orig|tmp|swp|part|crdownload|xmp|aae|lnk|md5|sha\d+)($|[^\pL\d])`)
	extensionPattern = regexp.MustCompile(`\.\d*\pL[^.]*$`)
)

// maxExtensions allows for a name such as face.jpg.b64.
const maxExtensions = 2

// ParseSlot finds the slot that a file or an upload's part is named for. It takes English and Portuguese, in any letter
// case and word order, with or without accents and extensions: "Finger_03.WSQ", "foto.jpeg", "polegar direito".
func ParseSlot(name string) (Slot, bool) {
	name = strings.TrimSpace(name[strings.LastIndexAny(name, `/\`)+1:])
	if litterPattern.MatchString(name) {
		return "", false
	}
	for range maxExtensions + 1 {
		for _, spelling := range []string{name, humpPattern.ReplaceAllString(name, "$1 $2")} {
			if slot, found := slotsByMeaning[meaningOf(spelling)]; found {
				return slot, true
			}
		}
		name = extensionPattern.ReplaceAllString(name, "")
	}
	return "", false
}

// meaningOf reduces a name to its sorted words, each in its one spelling.
func meaningOf(name string) string {
	var words []string
	for _, word := range wordPattern.FindAllString(strings.ToLower(accentPattern.ReplaceAllString(norm.NFD.String(name), "")), -1) {
		if n, err := strconv.Atoi(word); err == nil {
			words = append(words, strconv.Itoa(n))
			continue
		}
		if meaning, known := meanings[word]; known {
			word = meaning
		}
		if word != "" && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}
