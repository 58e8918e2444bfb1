package enroll

import (
	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
)

// The findings that concern the enrollment as a whole; each analyser has its own.
const (
	codeRepeated = "finger.repeated"
	codeConflict = "finger.code_conflict"
	codeMissing  = "finger.missing"
	// Duplicate is the same person under another CPF.
	Duplicate = "identity.duplicate"
	// Mismatch is the same CPF with another person's prints.
	Mismatch = "identity.mismatch"

	wholeEnrollment = "enrollment"
)

func finding[S ~string](code string, severity quality.Severity, subject S, message, advice lang.Text) quality.Finding {
	return quality.Finding{Code: code, Severity: severity, Subject: string(subject), Message: message, Advice: advice}
}

func named(p capture.Position) lang.Text { return lang.Same("%d (%v)").Fill(p, p.Name()) }

func recordMissing() quality.Finding {
	return finding("record.missing", quality.Error, capture.Record,
		lang.T("No record was sent.", "Nenhum registro foi enviado."),
		lang.T("Send the applicant's data as record.json.", "Envie os dados do requerente em record.json."))
}

func fileTooLarge(slot capture.Slot) quality.Finding {
	return finding(string(capture.TooLarge), quality.Error, slot,
		lang.T("The file is over the limit of %d MiB.", "O arquivo passa do limite de %d MiB.").Fill(capture.MaxBytes>>20),
		lang.T("Save it smaller or compressed.", "Salve-o menor ou comprimido."))
}

func faceMissing() quality.Finding {
	return finding("face.not_found", quality.Error, capture.Face,
		lang.T("No photo was sent.", "Nenhuma foto foi enviada."),
		lang.T("Take the applicant's photo.", "Tire a foto do requerente."))
}

func signatureMissing() quality.Finding {
	return finding("signature.missing", quality.Error, capture.Signature,
		lang.T("There is neither a signature nor a reason for its absence.", "Não há assinatura nem justificativa para a sua ausência."),
		lang.T("Capture the signature, or set no_signature_reason to 1 (not literate) or 2 (unable).",
			"Colete a assinatura ou informe em no_signature_reason 1 (não alfabetizado) ou 2 (impossibilitado)."))
}

func signatureConflict() quality.Finding {
	return finding("signature.conflict", quality.Error, capture.Signature,
		lang.T("A signature came with a reason for not signing.", "Veio uma assinatura junto com uma justificativa para não assinar."),
		lang.T("Remove the signature or no_signature_reason.", "Remova a assinatura ou no_signature_reason."))
}

func fingerMissing(p capture.Position) quality.Finding {
	return finding(codeMissing, quality.Error, p.Slot(),
		lang.T("Finger %v has neither a print nor a code.", "O dedo %v não tem impressão nem código.").Fill(named(p)),
		lang.T("Capture it, or add %[1]dXX (amputated) or %[1]dUP (temporarily unavailable) to unavailable_fingers.",
			"Colete-o ou inclua %[1]dXX (amputado) ou %[1]dUP (temporariamente indisponível) em unavailable_fingers.").Fill(p))
}

func noFingerprints() quality.Finding {
	return finding("finger.none", quality.Warning, "record/has_fingerprints",
		lang.T("The record says that the applicant has no fingerprints, without a code for every finger.",
			"O registro diz que o requerente não tem impressões digitais, sem um código para cada dedo."),
		lang.T("Where XX or UP applies, add it to unavailable_fingers.", "Onde couber XX ou UP, inclua-o em unavailable_fingers."))
}

func printDespiteUP(p capture.Position) quality.Finding {
	return finding(codeConflict, quality.Error, p.Slot(),
		lang.T("Finger %v has a print, yet is marked UP (unable to print).", "O dedo %v tem impressão, mas está marcado como UP (indisponível).").Fill(named(p)),
		lang.T("Remove the print or the code. Only XX may come with a partial print.", "Remova a impressão ou o código. Só XX admite impressão parcial."))
}

func codesDisagree(p capture.Position) quality.Finding {
	return finding(codeConflict, quality.Error, "record/unavailable_fingers",
		lang.T("The record and the transaction give finger %v different codes.", "O registro e a transação dão códigos diferentes ao dedo %v.").Fill(named(p)),
		lang.T("Correct the one that is wrong.", "Corrija o que estiver errado."))
}

func hasFingerprintsConflict() quality.Finding {
	return finding(codeConflict, quality.Error, "record/has_fingerprints",
		lang.T("has_fingerprints does not agree with the prints that were sent.", "has_fingerprints não confere com as impressões enviadas."),
		lang.T("Correct it, or leave it out.", "Corrija-o ou omita-o."))
}

func unknownPosition() quality.Finding {
	return finding("finger.unknown_position", quality.Review, capture.UnknownFinger.Slot(),
		lang.T("A print came with position 0, unknown.", "Uma impressão veio com a posição 0, desconhecida."),
		lang.T("A reviewer will look at it. If you know the finger, send it under its number instead.",
			"Um revisor vai examiná-la. Se souber qual é o dedo, envie-a com o número dele."))
}

func repeated(p, first capture.Position, score float64) quality.Finding {
	return finding(codeRepeated, quality.Error, p.Slot(),
		lang.T("Finger %v is a repeat of finger %v.", "O dedo %v é uma repetição do dedo %v.").Fill(named(p), named(first)),
		lang.T("Capture the %v again. If it was right, capture the %v again.", "Colete de novo o %v. Se ele estava certo, colete de novo o %v.").Fill(p.Name(), first.Name()),
	).Against(score, lang.T("no match with another finger", "nenhuma correspondência com outro dedo"))
}

func swapped(p, actual capture.Position, score float64) quality.Finding {
	return finding("finger.swapped", quality.Error, p.Slot(),
		lang.T("The print sent as finger %v is finger %v in the slap.", "A impressão enviada como dedo %v é o dedo %v na impressão batida.").Fill(named(p), named(actual)),
		lang.T("Capture the %v again, and check that each slap is of the right hand.", "Colete de novo o %v e confira se cada impressão batida é da mão certa.").Fill(p.Name()),
	).Against(score, lang.T("a match with its own place in the slap", "correspondência com a sua posição na impressão batida"))
}

func bestOfTries(p capture.Position, tries int) quality.Finding {
	return finding("finger.best_of_tries", quality.Review, p.Slot(),
		lang.T("Finger %v failed %d times; the best print was kept.", "O dedo %v falhou %d vezes; a melhor impressão foi mantida.").Fill(named(p), tries),
		lang.T("No more tries are needed: a reviewer will decide.", "Não é preciso tentar de novo: um revisor decidirá."))
}

func notForStudents(slot capture.Slot) quality.Finding {
	return finding(string(capture.Unsupported), quality.Error, slot,
		lang.T("A student's enrollment takes a photo and no other capture.", "O cadastro de estudante leva uma foto e nenhuma outra captura."),
		lang.T("Remove this file.", "Remova este arquivo."))
}

func identityConflict(code string) quality.Finding {
	message := lang.T("These biometrics match an earlier enrollment under another CPF.", "Esta biometria corresponde a um cadastro anterior com outro CPF.")
	if code == Mismatch {
		message = lang.T("This CPF was enrolled before with other fingerprints.", "Este CPF já foi cadastrado com outras impressões digitais.")
	}
	return finding(code, quality.Review, wholeEnrollment, message,
		lang.T("Check that the CPF is the applicant's. A reviewer will compare the two.", "Confira se o CPF é do requerente. Um revisor vai comparar os dois."))
}

func handoffHeld() quality.Finding {
	return finding("issuance.held", quality.Warning, wholeEnrollment,
		lang.T("An earlier enrollment of this CPF was still with issuance; this one is offered only after that one closes.",
			"Um cadastro anterior deste CPF ainda estava com a emissão; este só é oferecido depois que aquele for concluído."),
		lang.T("If it was sent twice by mistake, ask an admin to erase this one.", "Se foi enviado duas vezes por engano, peça a um administrador que elimine este."))
}

func reviewRejected(reason string) quality.Finding {
	message := lang.T("A reviewer rejected the enrollment.", "Um revisor rejeitou o cadastro.")
	if reason != "" {
		message = lang.T("A reviewer rejected the enrollment: %s", "Um revisor rejeitou o cadastro: %s").Fill(reason)
	}
	return finding("review.rejected", quality.Error, wholeEnrollment, message,
		lang.T("Send again what the reviewer asks for, or refer the applicant to the institute.", "Envie de novo o que o revisor pede ou encaminhe o requerente ao instituto."))
}

func issuanceRefused(reason string) quality.Finding {
	return finding("issuance.refused", quality.Error, wholeEnrollment,
		lang.T("Issuance refused the package: %s", "A emissão recusou o pacote: %s").Fill(reason),
		lang.T("Correct what it names and send that again.", "Corrija o que foi apontado e envie de novo."))
}

func systemFailed(slot capture.Slot) quality.Finding {
	const code = "system.failed"
	if slot == "" {
		return finding(code, quality.Error, wholeEnrollment,
			lang.T("The system could not check this enrollment. It is no fault of the applicant's.", "O sistema não conseguiu verificar este cadastro. Não é falha do requerente."),
			lang.T("Ask an admin to look at the log and requeue it.", "Peça a um administrador que consulte o log e o recoloque na fila."))
	}
	return finding(code, quality.Error, slot,
		lang.T("The system could not process this file. It is no fault of the applicant's.", "O sistema não conseguiu processar este arquivo. Não é falha do requerente."),
		lang.T("Capture it again, or ask an admin to requeue the enrollment.", "Faça a captura de novo ou peça a um administrador que recoloque o cadastro na fila."))
}
