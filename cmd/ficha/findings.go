package main

import (
	"fmt"
	"strings"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/quality"
)

var inPortuguese = map[string]string{
	"accepted": "aceito", "review": "em revisão", "rejected": "rejeitado", "checking": "em verificação",
	"handed_off": "entregue à emissão", "failed": "falhou", "erased": "eliminado", "error": "erro", "warning": "aviso", "ok": "ok",
}

// word returns a status, a verdict or a severity in the user's language.
func word[S ~string](out *output, s S) string {
	return lang.T(string(s), inPortuguese[string(s)]).Get(out.lang)
}

func (o *output) findings(findings []quality.Finding) {
	var rows [][]string
	for _, f := range quality.Localize(findings, o.lang) {
		message := f.Message.String()
		if f.Measured != nil {
			message += o.text(" (measured %.4g; limit: %v)", " (medido %.4g; limite: %v)", *f.Measured, f.Limit)
		}
		rows = append(rows, []string{"  " + word(o, f.Severity), f.Subject, f.Code, message}, []string{"", "", "", "→ " + f.Advice.String()})
	}
	o.table(rows)
}

// report prints an enrollment's report. file is the folder that it came from, and pkg where its package was saved.
func (o *output) report(r enroll.Report, file, pkg string) error {
	if o.json {
		return o.jsonLine(struct {
			enroll.Report
			File    string `json:"file,omitempty"`
			Package string `json:"package,omitempty"`
		}{r.In(o.lang), file, pkg})
	}
	o.say("%s: %s (enrollment %s, revision %d)", "%s: %s (cadastro %s, revisão %d)", printable(file), word(o, r.Status), r.ID, r.Revision)
	o.findings(r.Findings)
	if len(r.Retake) > 0 {
		o.say("  Retake: %s", "  Refazer: %s", strings.ReplaceAll(strings.Trim(fmt.Sprint(r.Retake), "[]"), " ", ", "))
	}
	if pkg != "" {
		o.say("  Package: %s", "  Pacote: %s", printable(pkg))
	}
	return nil
}
