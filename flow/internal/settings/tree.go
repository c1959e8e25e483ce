package settings

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cast"

	"dualplace/flow/internal/words"
)

// A parser turns a value of a flag, a variable or a decoded file into a T.
type parser[T any] func(value any) (T, error)

// keys maps each key of a section to the function that stores its value.
type keys map[string]func(value any) error

// keyError is an error in one value. Its path has the keys and list entries that lead to the value.
type keyError struct {
	path []string
	// unknown marks a key that does not exist, as opposed to a bad value.
	unknown bool
	cause   error
}

func (e *keyError) Error() string { return strings.Join(e.path, ", ") + ": " + e.cause.Error() }

// errorUnder puts a key or a list entry at the front of an error's path.
func errorUnder(step string, err error) error {
	if inner, ok := errors.AsType[*keyError](err); ok {
		return &keyError{append([]string{step}, inner.path...), inner.unknown, inner.cause}
	}
	return &keyError{path: []string{step}, cause: err}
}

// set stores every value of a section. A key with no value counts as absent.
func (k keys) set(value any) error {
	values, err := cast.ToStringMapE(value)
	if err != nil {
		return unexpected(value, "keys with values: "+strings.Join(k.names(), ", "))
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		store, known := k[key]
		if !known {
			return &keyError{[]string{key}, true, k.unknownKeyError(key)}
		}
		if isAbsent(values[key]) {
			continue
		}
		if err := store(values[key]); err != nil {
			return errorUnder(key, err)
		}
	}
	return nil
}

func (k keys) names() []string { return slices.Sorted(maps.Keys(k)) }

// unknownKeyError suggests the section that the key belongs in, or the key that was probably meant.
func (k keys) unknownKeyError(key string) error {
	if _, nested := new(Settings).algorithmKeys()[key]; nested && k["algorithm"] != nil {
		return errors.New(`unknown key; it belongs under "algorithm"`)
	}
	// Only the section "algorithm" has the key "net_model".
	if new(Settings).flagKeys("")[key] != nil && k["net_model"] != nil {
		return errors.New("unknown key; it belongs at the top level, which in TOML is above the first [table]")
	}
	if nearest := words.Nearest(key, k.names()); nearest != "" {
		return fmt.Errorf("unknown key; did you mean %q?", nearest)
	}
	return fmt.Errorf("unknown key; expected one of %s", strings.Join(k.names(), ", "))
}

// into makes the function that parses a value and stores it in target.
func into[T any](target *T, parse parser[T]) func(any) error {
	return func(value any) (err error) {
		*target, err = parse(value)
		return err
	}
}

// optional makes a parser for a field that is nil unless its key is given.
func optional[T any](parse parser[T]) parser[*T] {
	return func(value any) (*T, error) {
		parsed, err := parse(value)
		return &parsed, err
	}
}

// listOf reads a list, or a single item.
func listOf[T any](parse parser[T]) parser[[]T] {
	return func(value any) ([]T, error) {
		var list []T
		for i, item := range items(value) {
			parsed, err := parse(item)
			if err != nil && isSection(item) {
				err = errorUnder(entry(i), err)
			}
			if err != nil {
				return nil, err
			}
			list = append(list, parsed)
		}
		return list, nil
	}
}

// nonEmptyListOf is listOf, but refuses an empty list, which a Selector would take to match everything.
func nonEmptyListOf[T any](parse parser[T]) parser[[]T] {
	return func(value any) ([]T, error) {
		list, err := listOf(parse)(value)
		if err == nil && len(list) == 0 {
			err = errors.New("found an empty list, expected one item or more")
		}
		return list, err
	}
}

// entry names an item of a list in an error, counting from 1.
func entry(index int) string { return fmt.Sprintf("entry %d", index+1) }

func isAbsent(value any) bool { return value == nil || value == absent{} }

func isList(value any) bool {
	kind := reflect.ValueOf(value).Kind()
	return kind == reflect.Slice || kind == reflect.Array
}

func isSection(value any) bool { return reflect.ValueOf(value).Kind() == reflect.Map }

// items is the elements of a list, or the value alone if it is no list.
func items(value any) []any {
	if !isList(value) {
		return []any{value}
	}
	var list []any
	for _, item := range reflect.ValueOf(value).Seq2() {
		list = append(list, item.Interface())
	}
	return list
}

// unexpected is the error for a bad value. It quotes the first 60 characters.
func unexpected(value any, expected string) error {
	found := fmt.Sprintf("%.60q", fmt.Sprint(value))
	switch {
	case isAbsent(value):
		found = "nothing"
	case isSection(value):
		found = "keys with values"
	}
	return fmt.Errorf("found %s, expected %s", found, expected)
}
