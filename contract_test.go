package restartsolve_test

import (
	"crypto/sha256"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// requireListed fails for each line of a list in testdata/contract that is not among the facts.
// It logs the facts that are not listed yet, so -v shows what a release adds.
func requireListed(t *testing.T, list string, facts []string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "contract", list))
	if err != nil {
		t.Fatal(err)
	}
	listed := strings.Split(strings.TrimSpace(string(text)), "\n")
	for _, line := range listed {
		if !slices.Contains(facts, line) {
			t.Errorf("%s: gone or changed: %s", list, line)
		}
	}
	for _, fact := range facts {
		if !slices.Contains(listed, fact) {
			t.Logf("%s: not listed: %s", list, fact)
		}
	}
}

func TestContractReleasedFiles(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join("testdata", "released", "*")) // the pattern is sound
	var sums []string
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		sums = append(sums, fmt.Sprintf("%x  %s", sha256.Sum256(data), filepath.Base(path)))
	}
	requireListed(t, "released.txt", sums)
}

func TestContractGoAPI(t *testing.T) {
	var api []string
	scope := compiledPackage(t).Scope()
	for _, name := range scope.Names() {
		if object := scope.Lookup(name); object.Exported() {
			api = append(api, declarations(object)...)
		}
	}
	requireListed(t, "api.txt", api)
}

// compiledPackage loads the root package from the compiler's export data.
func compiledPackage(t *testing.T) *types.Package {
	t.Helper()
	exportData := func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	}
	root, err := importer.ForCompiler(token.NewFileSet(), "gc", exportData).Import("github.com/restartsolve/restartsolve")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// declarations has a line for an object, and for a type one more for each field and method.
func declarations(object types.Object) []string {
	name, typ := object.Name(), object.Type()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, spell(typ), object.Val().ExactString())}
	case *types.TypeName:
		return slices.Concat(structure(name, typ), methods(name, typ), methods("*"+name, types.NewPointer(typ)))
	case *types.Func:
		return []string{"func " + name + strings.TrimPrefix(spell(typ), "func")}
	}
	return []string{"var " + name + " " + spell(typ)}
}

func structure(name string, typ types.Type) []string {
	fields, isStruct := typ.Underlying().(*types.Struct)
	if !isStruct {
		return []string{"type " + name + " " + spell(typ.Underlying())}
	}
	lines := []string{"type " + name + " struct"}
	for field := range fields.Fields() {
		kind := "field"
		if field.Embedded() {
			kind = "embedded"
		}
		if field.Exported() {
			lines = append(lines, fmt.Sprintf("%s %s.%s %s", kind, name, field.Name(), spell(field.Type())))
		}
	}
	return lines
}

func methods(receiver string, typ types.Type) (lines []string) {
	for method := range types.NewMethodSet(typ).Methods() {
		if f := method.Obj(); f.Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, f.Name(), strings.TrimPrefix(spell(f.Type()), "func")))
		}
	}
	return lines
}

// spell writes a type without the names of its parameters, on which no caller depends.
func spell(typ types.Type) string {
	if f, isFunc := typ.(*types.Signature); isFunc {
		typ = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(typ, (*types.Package).Name)
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var variables []*types.Var
	for v := range tuple.Variables() {
		variables = append(variables, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(variables...)
}
