// Package words formats what many messages have in common: counts, lists of names, lengths, and spelling suggestions.
package words
