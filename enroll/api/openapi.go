package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/version"
)

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

// describe makes the OpenAPI document from the routes and their Go types.
func describe(routes []route) []byte {
	schemas := huma.NewMapRegistry("#/components/schemas/", huma.DefaultSchemaNamer)
	schemas.RegisterTypeAlias(reflect.TypeFor[lang.Text](), reflect.TypeFor[string]())
	doc := &huma.OpenAPI{
		OpenAPI: "3.1.0",
		Info:    &huma.Info{Title: "ficha", Version: version.Engine, Description: "Enrollment for Brazil's national identity card (CIN)."},
		Components: &huma.Components{
			Schemas: schemas, SecuritySchemes: map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}},
		},
	}
	for _, rt := range routes {
		doc.AddOperation(operation(rt, schemas))
	}
	for _, schema := range schemas.Map() {
		schema.AdditionalProperties = nil // Later releases may add fields.
	}
	data, _ := json.MarshalIndent(doc, "", " ") // Plain data always can be.
	return data
}

func operation(rt route, schemas huma.Registry) *huma.Operation {
	op := &huma.Operation{
		Method: rt.method, Path: rt.path, OperationID: rt.id, Summary: rt.summary,
		Responses: map[string]*huma.Response{
			"200": {Description: "Done.", Content: content(rt.response, schemas)},
			"default": {Description: "An RFC 9457 problem. 429 and 503 come with Retry-After.",
				Content: map[string]*huma.MediaType{"application/problem+json": content(problem{}, schemas)["application/json"]}},
		},
	}
	if slices.Contains(rt.params, "wait") && rt.method != http.MethodGet {
		op.Responses["202"] = &huma.Response{Description: "Stored, and still being checked.", Content: content(rt.response, schemas)}
	}
	if rt.path == cardsPath {
		op.Responses["201"] = &huma.Response{Description: "Issued. A repeat gets 200.", Content: content(rt.response, schemas)}
	}
	if rt.request != nil {
		op.RequestBody = &huma.RequestBody{Content: content(rt.request, schemas)}
	}
	if rt.roles != nil {
		roles := slices.Compact(append(slices.Clone(rt.roles), enroll.Admin))
		op.Security = []map[string][]string{{"token": {}}}
		op.Description, op.Extensions = fmt.Sprintf("Roles: %s.", strings.Trim(fmt.Sprint(roles), "[]")), map[string]any{"x-roles": roles}
	}
	for _, match := range pathParameter.FindAllStringSubmatch(rt.path, -1) {
		op.Parameters = append(op.Parameters, parameter(match[1], "path"))
	}
	for _, name := range append(slices.Clone(rt.params), "lang") {
		if name == strings.ToLower(name) {
			op.Parameters = append(op.Parameters, parameter(name, "query"))
		} else {
			op.Parameters = append(op.Parameters, parameter(name, "header"))
		}
	}
	return op
}

func parameter(name, in string) *huma.Param {
	return &huma.Param{Name: name, In: in, Required: in == "path", Description: parameters[name], Schema: &huma.Schema{Type: huma.TypeString}}
}

func content(body any, schemas huma.Registry) map[string]*huma.MediaType {
	switch body := body.(type) {
	case mediaType:
		return map[string]*huma.MediaType{string(body): {}}
	case uploadBody:
		return map[string]*huma.MediaType{
			"multipart/form-data": {Schema: uploadSchema(&huma.Schema{Type: huma.TypeString, Format: "binary"})},
			"application/json":    {Schema: uploadSchema(&huma.Schema{Type: huma.TypeString, ContentEncoding: "base64"})},
		}
	}
	return map[string]*huma.MediaType{"application/json": {Schema: schemas.Schema(reflect.TypeOf(body), true, "")}}
}

func uploadSchema(file *huma.Schema) *huma.Schema {
	slots := map[string]*huma.Schema{dpiField: {Type: huma.TypeInteger, Description: parameters[dpiField]}}
	for _, slot := range capture.Slots() {
		slots[string(slot)] = file
	}
	slots[string(capture.Record)] = &huma.Schema{Type: huma.TypeObject, Description: "The MI-CIN record, as /schemas/record.json describes it."}
	slots[string(capture.Student)] = &huma.Schema{Type: huma.TypeObject, Description: "In place of the record, for a student card."}
	return &huma.Schema{Type: huma.TypeObject, Properties: slots}
}
