package payoff

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// number is a cell's value, and what its spelling tells about the table.
type number struct {
	value    float64
	mark     Decimal // that this value presumes, if any
	grouped  float64 // the value with the other mark, as 1,250 has one; else 0
	notation notation
}

// times scales both values.
func (n number) times(factor float64) number {
	if n.grouped != 0 && factor*n.value == 0 { // an underflow: only a nonzero payoff has a place for a second value
		return number{}
	}
	n.value, n.grouped = factor*n.value, factor*n.grouped
	return n
}

func (n number) isFinite() bool {
	return math.Abs(n.value) <= math.MaxFloat64 && math.Abs(n.grouped) <= math.MaxFloat64
}

// notation is a way to write a number that has other meanings too.
type notation int

const (
	ordinary notation = iota
	currency
	percent
	accounting // (3) or 3- for −3
	mixed      // 1 1/2
	notations
)

// parseNumber reads a finite number as a program, a spreadsheet or a typesetter writes it.
func parseNumber(cell string) (number, bool) {
	if n, ok := parseDecimal(cell); ok {
		return n, true
	}
	text := undress(cell)
	start, end := strings.IndexAny(text, digits+".,"), strings.LastIndexAny(text, digits)+1
	if end == 0 { // a spreadsheet's accounting format has "$ -" for zero
		rest := currencySign().ReplaceAllString(text, "")
		return number{notation: currency}, rest != text && strings.TrimSpace(rest) == "-"
	}
	if before, _ := utf8.DecodeLastRuneInString(text[:start]); text[start] == '.' && unicode.IsLetter(before) { // as in kr.500
		start = strings.IndexAny(text, digits)
	}
	if strings.HasPrefix(text[end:], ".") {
		end++
	}
	n, ok := parseFraction(text[start:end])
	if !ok {
		return n, false
	}
	return n.within(text[:start] + "#" + text[end:])
}

const digits = "0123456789"

var currencySign = input.Pattern(`(R|US|[ACN]|HK)?\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|R[sp](\.| )|kr\.?|zł|Kč|Ft|руб\.?|円|元`)

// within applies the signs and units around a number, whose place a # holds.
func (n number) within(frame string) (number, bool) {
	if rest := currencySign().ReplaceAllString(frame, ""); rest != frame {
		frame, n.notation = rest, currency
	}
	if before, after, found := strings.Cut(frame, "%"); found {
		frame, n.notation, n.value, n.grouped = before+after, percent, n.value/100, n.grouped/100
	}
	switch strings.ReplaceAll(frame, " ", "") {
	case "#", "+#":
		return n, true
	case "(#)", "#-":
		n.notation = accounting
	case "-#":
	default:
		return n, false
	}
	return n.times(-1), true
}

var (
	// NumPy's scalars, and the ways to keep Excel from reading a cell.
	wrapped = input.Pattern(`^(?:np\.\w+\((.*)\)|="(.*)"|['‘“„«](.*?)['’”“»]?)$`)

	vulgarFractions = strings.NewReplacer("½", " 1/2", "⅓", " 1/3", "⅔", " 2/3", "¼", " 1/4", "¾", " 3/4", "⅕", " 1/5", "⅖", " 2/5",
		"⅗", " 3/5", "⅘", " 4/5", "⅙", " 1/6", "⅚", " 5/6", "⅛", " 1/8", "⅜", " 3/8", "⅝", " 5/8", "⅞", " 7/8", "//", "/")
)

// undress spells a cell's digits, signs and marks in ASCII.
func undress(cell string) string {
	text := wrapped().ReplaceAllString(withoutMarkup(cell), "$1$2$3")
	return strings.TrimSpace(vulgarFractions.Replace(strings.Map(asASCII, text)))
}

func asASCII(r rune) rune {
	switch {
	case r <= unicode.MaxASCII:
		return r
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r >= '٠' && r <= '٩', r >= '۰' && r <= '۹':
		return '0' + r&0xf
	case unicode.Is(unicode.Pd, r), r == '−', r == '˗', r == '⁻', r == '➖':
		return '-'
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r): // such as the marks of direction that come with copied text
		return -1
	case r == '’', r == '٬':
		return '\''
	case r == '⁄', r == '∕':
		return '/'
	case r == '٫':
		return '.'
	}
	return r
}

var mixedFraction = input.Pattern(`^(\d+) +(\d+/\d+)$`)

// parseFraction reads a decimal, a quotient of two, or a whole number and a proper fraction.
func parseFraction(text string) (number, bool) {
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return parseDecimal(text)
	}
	if parts := mixedFraction().FindStringSubmatch(text); parts != nil {
		whole, isWhole := parseDecimal(parts[1])
		part, ok := parseFraction(parts[2])
		return number{value: whole.value + part.value, notation: mixed}, isWhole && ok && part.value < 1
	}
	n, ok := parseDecimal(strings.TrimSpace(above))
	divisor, isDivisor := parseDecimal(strings.TrimSpace(below))
	n.value, n.grouped = n.value/divisor.value, n.grouped/divisor.value
	return n, ok && isDivisor && divisor.grouped == 0 && divisor.mark != Comma && n.isFinite()
}

// parseDecimal reads ASCII digits with their marks, perhaps with a sign and an exponent.
func parseDecimal(text string) (n number, ok bool) {
	marks, at := 0, 0
	for k := range len(text) {
		switch c := text[k]; {
		case c-'0' <= 9, c == '-', c == '+', c|0x20 == 'e', c|0x20 == 'd':
		case c == '.', c == ',':
			marks, at = marks+1, k
		case c == ' ', c == '\'', c == '_':
			marks += 2
		default:
			return n, false
		}
	}
	if marks > 1 {
		return parseGrouped(text)
	}
	if marks == 1 {
		if n.mark = markOf(text[at]); n.mark == Comma {
			text = text[:at] + "." + text[at+1:]
		}
	}
	value, err := input.ParseFinite([]byte(text))
	if n.value = value; marks == 1 && len(text) == at+4 && mayGroup(text[:at], text[at+1:]) {
		n.grouped = math.Round(1000 * value)
	}
	return n, err == nil
}

func markOf(c byte) Decimal {
	if c == ',' {
		return Comma
	}
	return Point
}

func mayGroup(thousands, units string) bool {
	thousands = strings.TrimLeft(thousands, "+-")
	return thousands != "" && len(thousands) <= 3 && thousands[0] != '0' && strings.Trim(units, digits) == ""
}

// Groups of three digits, or India's of two. The captures are the whole part and the decimals.
var groupedNumber = input.Pattern(`^([-+]?[1-9]\d{0,2}(?:(?:,\d\d)*(?:,\d{3})+|(?:\.\d{3})+|(?:[ '_]\d{3})+))([.,]\d+)?$`)

// parseGrouped reads a number whose thousands are grouped beyond doubt.
func parseGrouped(text string) (n number, ok bool) {
	parts := groupedNumber().FindStringSubmatch(text)
	if parts == nil {
		return n, false
	}
	whole, decimals := parts[1], parts[2]
	group := whole[len(whole)-4]
	text = strings.ReplaceAll(whole, string(group), "")
	switch {
	case decimals != "":
		n.mark, text = markOf(decimals[0]), text+"."+decimals[1:]
	case group == '.' || group == ',':
		n.mark = markOf(group).other()
	}
	value, err := input.ParseFinite([]byte(text))
	n.value = value
	return n, err == nil && (decimals == "" || decimals[0] != group)
}
