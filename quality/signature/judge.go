package signature

import (
	"math"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
	"ficha/quality/signature/internal/ink"
)

func finding(code string, severity quality.Severity, message, advice lang.Text) quality.Finding {
	return quality.Finding{Code: "signature." + code, Severity: severity, Subject: string(capture.Signature), Message: message, Advice: advice}
}

var (
	signAgain = lang.T("Sign again. If the applicant cannot sign, record the reason instead.",
		"Assine de novo. Se o requerente não puder assinar, registre a justificativa.")
	signInside = lang.T("Sign again, smaller and away from the edges.", "Assine de novo, em tamanho menor e longe das bordas.")

	blank    = finding("blank", quality.Error, lang.T("There is no signature in the picture.", "Não há assinatura na imagem."), signAgain)
	tooSmall = finding("too_small", quality.Error, lang.T("The mark is too small to be a signature.", "A marca é pequena demais para ser uma assinatura."), signAgain)
	tooPlain = finding("too_plain", quality.Review, lang.T("The mark is only a dash.", "A marca é apenas um traço."),
		lang.T("Sign again, unless this is how the applicant signs.", "Assine de novo, a menos que seja assim que o requerente assina."))
	notWriting = finding("not_signature", quality.Error, lang.T("The picture does not show a signature alone.", "A imagem não mostra apenas uma assinatura."),
		lang.T("Send only the signature, on a plain background.", "Envie só a assinatura, sobre fundo liso."))
	cutOff   = finding("cut_off", quality.Error, lang.T("The signature runs off the edge.", "A assinatura ultrapassa a borda."), signInside)
	mayBeCut = finding("cut_off", quality.Review, lang.T("The picture has no margin, and strokes may be cut.", "A imagem não tem margem, e pode haver traços cortados."), signInside)
	faint    = finding("faint", quality.Warning, lang.T("The ink is faint.", "O traço está fraco."),
		lang.T("Use a black or blue pen, or press harder.", "Use caneta preta ou azul, ou aperte mais."))

	useRightDPI = lang.T("Capture it at 300 dpi.", "Capture a 300 dpi.")
	tooCoarse   = finding("resolution", quality.Warning, lang.T("The signature has under 300 dpi. It is not enlarged, so it prints smaller.",
		"A assinatura tem menos de 300 dpi. Ela não é ampliada, e por isso sai menor na impressão."), useRightDPI)
	tooFine = finding("resolution", quality.Warning, lang.T("The signature was reduced to 300 dpi.", "A assinatura foi reduzida para 300 dpi."),
		lang.T("Nothing needs to be done.", "Nada precisa ser feito."))
	wrongDPI  = finding("resolution", quality.Error, lang.T("The file does not state 300 dpi.", "O arquivo não declara 300 dpi."), useRightDPI)
	wrongFile = finding("format", quality.Error, lang.T("The file's format or size is not the one for print.", "O formato ou o tamanho do arquivo não é o de impressão."),
		lang.T("Send a PNG or JPEG of 300 to 1,024 KB, or use the cin profile.", "Envie um PNG ou JPEG de 300 a 1.024 KB, ou use o perfil cin."))

	atLeast = lang.T("at least %v", "no mínimo %v")
	atMost  = lang.T("at most %v", "no máximo %v")
)

// A picture that was trimmed to the ink touches it on every side, and a stroke or two may happen to end square there.
const suspectCrossings, sureCrossings = 2, 5

// judgeInk stops at a fault that makes the other measures meaningless.
func judgeInk(w ink.Writing, l quality.SignatureLimits) (findings []quality.Finding) {
	if w.Opacity == nil && w.Clutter > l.MaxClutter {
		return []quality.Finding{notWriting.Against(w.Clutter, atMost.Fill(l.MaxClutter))}
	}
	if w.Opacity == nil {
		return []quality.Finding{blank}
	}
	length := float64(max(w.Box.Dx(), w.Box.Dy()))
	if length < l.MinLength {
		return []quality.Finding{tooSmall.Against(length, atLeast.Fill(lang.Same("%v px").Fill(l.MinLength)))}
	}
	isDash := w.Breadth < l.MinBreadth
	for _, m := range [][2]float64{{w.Clutter, l.MaxClutter}, {w.Layers, l.MaxLayers}, {float64(w.Pieces), l.MaxPieces}, {w.Fill, l.MaxFill}} {
		if m[0] > m[1] && !isDash {
			return []quality.Finding{notWriting.Against(m[0], atMost.Fill(m[1]))}
		}
	}
	if isDash {
		findings = append(findings, tooPlain.Against(w.Breadth, atLeast.Fill(l.MinBreadth)))
	}
	switch trimmed := w.Edges.Sides == 4 && w.Edges.Crossings < sureCrossings; {
	case !trimmed && w.Edges.Contacts > 0:
		findings = append(findings, cutOff.Against(float64(w.Edges.Contacts), atMost.Fill(0)))
	case w.Edges.Crossings >= suspectCrossings:
		findings = append(findings, mayBeCut.Against(float64(w.Edges.Crossings), atMost.Fill(suspectCrossings-1)))
	}
	if w.Contrast < l.MinContrast {
		findings = append(findings, faint.Against(w.Contrast, atLeast.Fill(l.MinContrast)))
	}
	return findings
}

// judgeFile compares the file as it came with MI-CIN's print signature.
func judgeFile(p capture.Picture, dpi float64, strict bool) (findings []quality.Finding) {
	switch limit := lang.Same("300 dpi"); {
	case math.Abs(dpi-printDPI) <= dpiTolerance:
	case strict:
		findings = append(findings, wrongDPI.Against(dpi, limit))
	case dpi > printDPI:
		findings = append(findings, tooFine.Against(dpi, limit))
	case dpi > 0:
		findings = append(findings, tooCoarse.Against(dpi, limit))
	}
	// A sender may read KB either way.
	const smallest, largest = 300 * 1000, 1024 * 1024
	if size := len(p.Data); strict && (p.Format != capture.PNG && p.Format != capture.JPEG || size < smallest || size > largest) {
		findings = append(findings, wrongFile.Against(float64(size)/1000, lang.T("PNG or JPEG, 300 to 1,024 KB", "PNG ou JPEG, de 300 a 1.024 KB")))
	}
	return findings
}

func measures(w ink.Writing, dpi float64) map[string]float64 {
	m := map[string]float64{"printed_lines": float64(w.Rules), "pieces": float64(w.Pieces)}
	if dpi > 0 {
		m["dpi"] = dpi
	}
	if w.Opacity == nil {
		return m
	}
	for name, value := range map[string]float64{
		"ink_width_px": float64(w.Box.Dx()), "ink_height_px": float64(w.Box.Dy()), "pen_px": w.Pen, "breadth_pens": w.Breadth,
		"contrast": w.Contrast, "fill": w.Fill, "layers": w.Layers, "clutter": w.Clutter, "edge_contacts": float64(w.Edges.Contacts),
	} {
		m[name] = math.Round(value*1000) / 1000
	}
	return m
}

func notAssessed(w ink.Writing, dpi float64) (codes []string) {
	if w.Opacity == nil {
		codes = []string{tooSmall.Code, tooPlain.Code, cutOff.Code, faint.Code}
	}
	if dpi == 0 {
		codes = append(codes, wrongDPI.Code)
	}
	return codes
}
