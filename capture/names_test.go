package capture

import (
	"strings"
	"testing"
)

func TestParseSlot(t *testing.T) {
	for want, names := range map[Slot]string{
		"finger-3": "Finger_03.WSQ|dedo-3.png|finger3|finger.3.wsq|DEDO 03.bmp|dedo (3).jpg|digital_3.wsq|impressão digital 3.png|finger[3]|" +
			"médio direito.png|me\u0301dio direito.png|rightMiddleFinger|03-dedo-medio-direito.tif|finger-3.wsq.b64|C:\\scans\\finger-3.jp2",
		"finger-0":  "finger-0.wsq|dedo_00",
		"finger-1":  "polegar direito|Right Thumb.png|polegar_dir.wsq|polegar da mão direita.png",
		"finger-10": "finger-10|MINDINHO-ESQUERDO.PNG|left_little|dedo10.fir",
		Face:        "foto.jpeg|FACE.JPG|fAcE.jpg|photo|Foto 3x4.jpg|retrato.heic|scans/rosto.png| face.jpg |face.jpg.jpg|foto_do_titular.webp",
		Signature:   "assinatura|Signature.PNG|assinatura digitalizada.pdf|assinatura_digital.png",
		Record:      "registro.json|record|RECORD.JSON|record.json.txt|dados.json",
		Student:     "student.json|estudante|aluno.json",
		SlapRight:   "slap-right.wsq|right_slap|slapRight|mão direita.png|pousada-direita.wsq",
		SlapLeft:    "SLAP_LEFT.png|mao_esquerda",
		SlapThumbs:  "slap-thumbs|polegares.wsq",
		Card:        "card.pdf|ficha decadactilar.tif|cartão.png|ten-print-card.pdf",
		Transaction: "transaction.an2|transação.nist",
		"": "|.|Thumbs.db|Thumbs.db:encryptable|.DS_Store|._face.jpg|desktop.ini|face.jpg~|~$record.json|record.json.bak|face.jpg.xmp|face.jpg:Zone.Identifier|" +
			"foto.jpg.crdownload|finger-11.wsq|finger.wsq|finger-1-2.wsq|finger-1 (1).wsq|finger-3.1|polegar.png|polegar direito 6.png|" +
			"3.png|face-2.jpg|surface.png|notes.txt|slap.wsq|face/|foto assinatura.png",
	} {
		for name := range strings.SplitSeq(names, "|") {
			if got, found := ParseSlot(name); got != want || found != (want != "") {
				t.Errorf("%q is %q, want %q", name, got, want)
			}
		}
	}
}

func FuzzParseSlot(f *testing.F) {
	for _, slot := range Slots() {
		f.Add(string(slot) + ".png")
	}
	f.Fuzz(func(t *testing.T, name string) {
		if slot, found := ParseSlot(name); found {
			if again, _ := ParseSlot(string(slot)); again != slot {
				t.Errorf("%q is %q, which is %q", name, slot, again)
			}
		}
	})
}
