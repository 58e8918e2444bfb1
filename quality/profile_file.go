package quality

import (
	"path/filepath"
	"strings"

	"ficha/internal/lang"
	"ficha/internal/loose"
)

func builtInProfile(name string) (Profile, bool) {
	profile := DefaultProfile()
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "", profile.Name:
		return profile, true
	case "cin-strict":
		profile.Name, profile.Strict = "cin-strict", true
		return profile, true
	}
	return profile, false
}

// LoadProfile returns "cin" (also for ""), "cin-strict", or the profile in a JSON file.
// A file gives only what differs from the profile that it "extends", which is "cin" unless it says otherwise.
func LoadProfile(nameOrPath string) (Profile, error) {
	if profile, ok := builtInProfile(nameOrPath); ok {
		return profile, nil
	}
	data, err := loose.ReadFile(nameOrPath, loose.MaxBytes)
	if err != nil {
		return Profile{}, lang.Errorf("a profile is cin, cin-strict or a JSON file (%v)", "um perfil é cin, cin-strict ou um arquivo JSON (%v)", err)
	}
	profile, err := parseProfile(data, strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath)))
	if err != nil {
		return Profile{}, lang.Errorf("the profile %s: %v; ficha profile prints every key", "o perfil %s: %v; ficha profile mostra todas as chaves", nameOrPath, err)
	}
	return profile, nil
}

type profileFile struct {
	Extends string `json:"extends"`
	Profile
}

func parseProfile(data []byte, fileName string) (Profile, error) {
	file := profileFile{Profile: DefaultProfile()}
	if err := loose.Unmarshal(data, &file); err != nil {
		return Profile{}, err
	}
	base, ok := builtInProfile(file.Extends)
	if !ok {
		return Profile{}, lang.Errorf(`"extends" is cin or cin-strict`, `"extends" é cin ou cin-strict`)
	}
	file.Profile = base
	if err := loose.Unmarshal(data, &file); err != nil {
		return Profile{}, err
	}
	// Reports name the profile, so changed limits must not pass for the built-in ones.
	if _, taken := builtInProfile(file.Name); taken {
		file.Name = base.Name + "+" + fileName
	}
	return file.Profile, nil
}
