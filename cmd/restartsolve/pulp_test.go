package main

import (
	"os/exec"
	"testing"
)

func TestWithPuLP(t *testing.T) {
	const recent = `import pulp; assert hasattr(pulp.HiGHS_CMD, "writesol")` // 2.8 or later
	if err := exec.Command("python3", "-c", recent).Run(); err != nil {
		t.Skip("PuLP 2.8 or later is not installed")
	}
	if out, err := exec.CommandContext(t.Context(), "python3", "testdata/pulp_client.py").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
