package settings

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// maxMicrons, a metre, keeps every length far from overflow in database units.
const maxMicrons = 1e6

// text reads any single value as a string.
func text(value any) (string, error) {
	if isAbsent(value) || isList(value) || isSection(value) {
		return "", unexpected(value, "a text; put it in quotes if it holds brackets or a colon")
	}
	if f, ok := value.(float64); ok {
		return strconv.FormatFloat(f, 'f', -1, 64), nil
	}
	return fmt.Sprint(value), nil
}

// word returns a value as a string without the spaces around it, or "" for a list or a section.
func word(value any) string {
	s, _ := text(value)
	return strings.TrimSpace(s)
}

// decimal rewrites a number in plain decimal digits, without the underscores and the prefixes such as 0x that YAML and
// TOML allow. A leading zero does not mean octal.
func decimal(value any) string {
	s := strings.ReplaceAll(word(value), "_", "")
	if n, err := strconv.ParseUint(s, 0, 64); err == nil && strings.ContainsAny(s, "xXoObB") {
		return strconv.FormatUint(n, 10)
	}
	// This makes whole numbers of 3.0 and 1e3. From 2^53 on, a float would round them.
	if f, err := strconv.ParseFloat(s, 64); err == nil && math.Abs(f) < 1<<53 {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return s
}

// named reads one of the names, in any letter case.
func named[T any](names map[string]T) parser[T] {
	return func(value any) (T, error) {
		for name, meaning := range names {
			if strings.EqualFold(name, word(value)) {
				return meaning, nil
			}
		}
		return *new(T), unexpected(value, "one of "+strings.Join(slices.Sorted(maps.Keys(names)), ", "))
	}
}

func oneOf[T ~string](choices ...T) parser[T] {
	names := map[string]T{}
	for _, choice := range choices {
		names[string(choice)] = choice
	}
	return named(names)
}

func boolean(value any) (bool, error) {
	switch strings.ToLower(word(value)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, unexpected(value, "true or false")
}

// between reads a number from least to most. The error describes that range with the text of expected.
func between(least, most float64, expected string) parser[float64] {
	return func(value any) (float64, error) {
		f, err := strconv.ParseFloat(decimal(value), 64)
		if err != nil || math.IsNaN(f) || f < least || f > most {
			return 0, unexpected(value, expected)
		}
		return f, nil
	}
}

var (
	number     = between(-math.MaxFloat64, math.MaxFloat64, "a number")
	coordinate = between(-maxMicrons, maxMicrons, "a number of microns, up to a million")
	length     = between(0, maxMicrons, "a number of microns from 0 to a million")
	density    = between(math.SmallestNonzeroFloat64, 1, "a share above 0 and up to 1, such as 0.6")
	weight     = between(0, 1e6, "a weight from 0 to a million")
)

func integer(least, most int) parser[int] {
	return func(value any) (int, error) {
		n, err := strconv.Atoi(decimal(value))
		if err != nil || n < least || n > most {
			return 0, unexpected(value, fmt.Sprintf("a whole number from %d to %d", least, most))
		}
		return n, nil
	}
}

func seed(value any) (uint64, error) {
	// From 2^53 on, the file's decoder may already have rounded the seed.
	if f, ok := value.(float64); ok && f >= 1<<53 {
		return 0, unexpected(value, "so long a seed in quotes")
	}
	n, err := strconv.ParseUint(decimal(value), 10, 64)
	if err != nil {
		return 0, unexpected(value, "a whole number, 0 or more")
	}
	return n, nil
}

// duration reads a Go duration, or a bare number of seconds.
func duration(value any) (time.Duration, error) {
	s := decimal(value)
	if _, err := number(s); err == nil {
		s += "s"
	}
	d, err := time.ParseDuration(s)
	if err != nil || d < 0 {
		return 0, unexpected(value, "seconds, or a duration such as 2m30s")
	}
	return d, nil
}

// split turns a text such as "5, 2" into a list.
func split(value any) any {
	s, ok := value.(string)
	if !ok {
		return value
	}
	return strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",[]{}()", r) })
}

var (
	// missingNumber is what a script leaves of "$X,$Y" where a variable is empty.
	missingNumber = regexp.MustCompile(`(^|,)\s*,`)
	// commaInNumber matches a text such as 0,05 or 1,000, which is probably one number and not two.
	commaInNumber = regexp.MustCompile(`^(0|[1-9]\d*),0\d+$`)
)

// numbers reads a list of numbers whose length is one of counts.
func numbers(value any, each parser[float64], expected string, counts ...int) ([]float64, error) {
	if commaInNumber.MatchString(word(value)) {
		return nil, unexpected(value, expected+"; a comma parts two numbers, so write a decimal point and no thousands mark")
	}
	list, err := listOf(each)(split(value))
	if err == nil && !slices.Contains(counts, len(list)) || isSection(value) || missingNumber.MatchString(word(value)) {
		err = unexpected(value, expected)
	}
	return list, err
}

// sides reads one length for all sides, two for x and y, or four.
func sides(value any) (Sides, error) {
	n, err := numbers(value, length, "one number, x,y or left,bottom,right,top", 1, 2, 4)
	if err != nil {
		return Sides{}, err
	}
	return Sides(slices.Repeat(n, 4/len(n))), nil
}

// names takes a list, or one text with commas.
func names(value any) ([]string, error) {
	list, err := listOf(text)(value)
	found := strings.FieldsFunc(strings.Join(list, ","), func(r rune) bool { return r == ',' || r == ' ' })
	if len(found) == 0 {
		return nil, err
	}
	return found, err
}

func margin(value any) (Point, error) {
	n, err := numbers(value, length, "one number or x,y", 1, 2)
	if err != nil {
		return Point{}, err
	}
	return Point{n[0], n[len(n)-1]}, nil
}

func point(value any) (Point, error) {
	n, err := numbers(value, coordinate, "x,y", 2)
	if err != nil {
		return Point{}, err
	}
	return Point{n[0], n[1]}, nil
}

func box(value any) (Box, error) {
	const expected = "x0,y0,x1,y1: the lower-left corner, then the upper-right one"
	n, err := numbers(value, coordinate, expected, 4)
	if err != nil {
		return Box{}, err
	}
	if n[0] >= n[2] || n[1] >= n[3] {
		return Box{}, unexpected(value, expected)
	}
	return Box{n[0], n[1], n[2], n[3]}, nil
}

// boxes reads one box or a list of them.
func boxes(value any) ([]Box, error) {
	if list := items(value); len(list) > 0 {
		if _, err := number(list[0]); err == nil {
			value = []any{value}
		}
	}
	return listOf(box)(value)
}

var side = named(map[string]Side{"left": Left, "bottom": Bottom, "right": Right, "top": Top})

func closedEdge(value any) (ClosedEdge, error) {
	name, stretch, partial := strings.Cut(word(value), ":")
	facing, err := side(name)
	edge := ClosedEdge{Side: facing, Whole: !partial}
	if err == nil && partial {
		var ends Point
		ends, err = point(strings.Split(stretch, ":"))
		edge.From, edge.To = min(ends.X, ends.Y), max(ends.X, ends.Y)
	}
	if err != nil {
		return edge, unexpected(value, "left, right, bottom or top, alone or as in top:100:250")
	}
	return edge, nil
}

func strap(value any) (Strap, error) {
	parts := strings.SplitN(word(value), ":", 5)
	if len(parts) >= 4 && parts[len(parts)-1] != "" {
		centre, errCentre := point([]string{parts[1], "0"})
		pitch, errPitch := length(parts[2])
		width, errWidth := length(parts[3])
		if errCentre == nil && errPitch == nil && errWidth == nil && width > 0 && pitch > width {
			return Strap{Layer: parts[0], Centre: centre.X, Pitch: pitch, Width: width, Pin: strings.Join(parts[4:], "")}, nil
		}
	}
	return Strap{}, unexpected(value, "layer:centre:pitch:width, as in M5:5.3:5.4:0.12, perhaps with a :pin after it")
}
