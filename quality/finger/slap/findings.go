package slap

import (
	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
)

func wrongCount(slot capture.Slot, found, fewest, most int) quality.Finding {
	limit := lang.T("%d to %d", "de %d a %d").Fill(fewest, most)
	if fewest == most {
		limit = lang.T("exactly %d", "exatamente %d").Fill(most)
	}
	advice := lang.T("Capture again with the fingers flat and slightly apart, or mark a missing finger as XX or UP.",
		"Capture de novo com os dedos apoiados e um pouco afastados, ou marque o dedo ausente como XX ou UP.")
	if found > most {
		advice = lang.T("Check the fingers marked UP, clean the scanner and capture again.",
			"Confira os dedos marcados como UP, limpe o leitor e capture de novo.")
	}
	return quality.Finding{
		Code: CodeCount, Severity: quality.Error, Subject: string(slot), Advice: advice,
		Message: lang.T("Fingers found in the image: %d. The record calls for %s.",
			"Dedos encontrados na imagem: %d. O cadastro pede %s.").Fill(found, limit),
	}.Against(float64(found), limit)
}

func unclearOrder(slot capture.Slot, found int) quality.Finding {
	return quality.Finding{
		Code: CodeCount, Severity: quality.Error, Subject: string(slot), Measured: new(float64(found)),
		Message: lang.T("The fingers in the image cannot be numbered from the record's XX and UP codes.",
			"Não é possível numerar os dedos da imagem a partir dos códigos XX e UP do cadastro."),
		Advice: lang.T("Check which fingers are marked, or capture this hand one finger at a time.",
			"Confira quais dedos estão marcados, ou capture esta mão um dedo de cada vez."),
	}
}

func unclearDirection(slot capture.Slot, found int) quality.Finding {
	return quality.Finding{
		Code: CodeCount, Severity: quality.Error, Subject: string(slot), Measured: new(float64(found)),
		Message: lang.T("The fingers cannot be numbered, since the image may be upside down.",
			"Não é possível numerar os dedos, pois a imagem pode estar de cabeça para baixo."),
		Advice: lang.T("Capture again with the fingertips towards the top of the image.",
			"Capture de novo com as pontas dos dedos voltadas para o alto da imagem."),
	}
}

func otherHand(slot capture.Slot) quality.Finding {
	return quality.Finding{
		Code: CodeHand, Severity: quality.Warning, Subject: string(slot),
		Message: lang.T("The fingers have the shape of the other hand.", "Os dedos têm o formato da outra mão."),
		Advice: lang.T("Check that the right and left hands were not swapped.",
			"Confira se as mãos direita e esquerda não foram trocadas."),
	}
}
