package expected

import (
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"strconv"
)

// Regression is a data set with its optimum.
type Regression struct {
	Path, Loss        string
	Lambda, Objective float64
}

// ReadRegressions reads a folder's table with the columns file, loss, lambda and objective.
func ReadRegressions(folder string) (sets []Regression, err error) {
	file, err := os.Open(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.FieldsPerRecord = '\t', 4
	records, err := reader.ReadAll()
	for _, record := range records[min(1, len(records)):] {
		lambda, lambdaErr := strconv.ParseFloat(record[2], 64)
		objective, objectiveErr := strconv.ParseFloat(record[3], 64)
		sets = append(sets, Regression{filepath.Join(folder, record[0]), record[1], lambda, objective})
		err = errors.Join(err, lambdaErr, objectiveErr)
	}
	return sets, err
}
