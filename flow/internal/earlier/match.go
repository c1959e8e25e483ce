package earlier

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/inputs"
)

// Macro is a macro of the present design.
type Macro struct{ Name, Master string }

// Match is what the earlier placement has for a Macro.
type Match struct {
	// Instance is nil if there is none, or if it is not certain which it is.
	*Instance
	// Changed says what differs between the two names. It is empty if they are the same.
	Changed string
	// Candidates are the earlier names that the macro may have had, if that is not certain.
	Candidates []string
}

// matcher pairs macros with instances. Each rule sees only those that the stricter rules before it have left.
type matcher struct {
	macros    []Macro
	instances []Instance
	matches   []Match
	// taken marks the instances that are matched, or that are a candidate of an ambiguous name.
	taken []bool
}

// Find matches each macro: by its name, then whatever the escapes, then whatever the dividers, and last under another
// prefix. A name that could be either of two is not matched. Of instances with the same name, the last holds.
func Find(macros []Macro, instances []Instance) []Match {
	m := &matcher{macros, instances, make([]Match, len(macros)), make([]bool, len(instances))}
	last := map[string]int{}
	for k, in := range instances {
		if before, repeated := last[in.Name]; repeated {
			m.taken[before] = true
		}
		last[in.Name] = k
	}
	m.byKey("", func(name string) string { return name })
	m.byKey("escapes", inputs.Unescape)
	m.byKey("dividers", plain)
	m.byPrefix()
	return m.matches
}

func (m *matcher) openMacros() (open []int) {
	for i, match := range m.matches {
		if match.Instance == nil && match.Candidates == nil {
			open = append(open, i)
		}
	}
	return open
}

// byKey matches a macro and an instance that have a key to themselves.
func (m *matcher) byKey(changed string, key func(name string) string) {
	macros, instances := map[string][]int{}, map[string][]int{}
	for _, i := range m.openMacros() {
		name := key(m.macros[i].Name)
		macros[name] = append(macros[name], i)
	}
	for k := range m.instances {
		if m.taken[k] {
			continue
		}
		if name := key(m.instances[k].Name); macros[name] != nil {
			instances[name] = append(instances[name], k)
			m.taken[k] = true
		}
	}
	for name, found := range instances {
		for _, i := range macros[name] {
			if len(found) == 1 && len(macros[name]) == 1 {
				m.matches[i] = Match{Instance: &m.instances[found[0]], Changed: changed}
			} else {
				m.doubt(i, found)
			}
		}
	}
}

// maxCandidates bounds the candidates that are kept for a message.
const maxCandidates = 4

func (m *matcher) doubt(macro int, instances []int) {
	for _, k := range instances[:min(len(instances), maxCandidates)] {
		m.matches[macro].Candidates = append(m.matches[macro].Candidates, m.instances[k].Name)
	}
}

// isDivider reports whether synthesis tools use a character between levels, or around an index.
func isDivider(r rune) bool { return strings.ContainsRune(`/.|_[]<>\`, r) }

func wordsOf(name string) []string { return strings.FieldsFunc(name, isDivider) }

// plain gives core/bank\[0\].ram and core_bank_0__ram the same spelling.
func plain(name string) string { return strings.Join(wordsOf(name), "/") }

// prefixOf is a name without its last count words.
func prefixOf(name string, count int) string {
	for range count {
		name = strings.TrimRightFunc(strings.TrimRightFunc(name, isDivider), func(r rune) bool { return !isDivider(r) })
	}
	return name
}

// pair is a macro and an instance whose names end in the same words.
type pair struct{ macro, instance, words int }

// byPrefix pairs names that end alike, and matches those pairs whose change of prefix another pair shares. One pair alone
// could be a macro that was removed and another that was added, unless the design has no other.
func (m *matcher) byPrefix() {
	change := func(p pair) [2]string {
		return [2]string{plain(prefixOf(m.instances[p.instance].Name, p.words)), plain(prefixOf(m.macros[p.macro].Name, p.words))}
	}
	pairs := m.pairsByEnding()
	shared := map[[2]string]int{}
	for _, p := range pairs {
		shared[change(p)]++
	}
	for _, p := range pairs {
		if shared[change(p)] == 1 && (len(m.macros) > 1 || len(m.instances) > 1) {
			m.doubt(p.macro, []int{p.instance})
			continue
		}
		in := &m.instances[p.instance]
		changed := fmt.Sprintf(`prefix "%s" to "%s"`, prefixOf(in.Name, p.words), prefixOf(m.macros[p.macro].Name, p.words))
		m.matches[p.macro] = Match{Instance: in, Changed: changed}
	}
}

// pairsByEnding goes from the longest endings to the shortest. It pairs a macro and an instance that are the only ones
// left with an ending, and doubts the macros that share theirs. An index alone is no ending.
func (m *matcher) pairsByEnding() (pairs []pair) {
	macroWords, instanceWords := map[int][]string{}, map[int][]string{}
	longest := 0
	for _, i := range m.openMacros() {
		macroWords[i] = wordsOf(m.macros[i].Name)
		longest = max(longest, len(macroWords[i]))
	}
	for k := range m.instances {
		if !m.taken[k] && longest > 0 {
			instanceWords[k] = wordsOf(m.instances[k].Name)
		}
	}
	for count := longest; count > 0; count-- {
		instances := byEnding(instanceWords, count)
		for ending, macros := range byEnding(macroWords, count) {
			found := slices.DeleteFunc(instances[ending], func(k int) bool {
				master := m.instances[k].Master
				return master != "" && !slices.ContainsFunc(macros, func(i int) bool { return inputs.Unescape(master) == inputs.Unescape(m.macros[i].Master) })
			})
			if len(found) == 0 {
				continue
			}
			for _, i := range macros {
				delete(macroWords, i)
				if len(macros) == 1 && len(found) == 1 {
					pairs = append(pairs, pair{i, found[0], count})
				} else {
					m.doubt(i, found)
				}
			}
			for _, k := range found {
				delete(instanceWords, k)
			}
		}
	}
	return pairs
}

// byEnding groups names by their last count words. Each group is in rising order.
func byEnding(names map[int][]string, count int) map[string][]int {
	groups := map[string][]int{}
	for i, words := range names {
		if ending := strings.Join(words[max(len(words)-count, 0):], "/"); len(words) >= count && strings.Trim(ending, "/0123456789") != "" {
			groups[ending] = append(groups[ending], i)
		}
	}
	for _, group := range groups {
		slices.Sort(group)
	}
	return groups
}
