package settings

// WireRC is a signal wire's resistance and capacitance per micron.
type WireRC struct{ Ohms, Femtofarads float64 }

func wireRC(value any) (WireRC, error) {
	// The bounds are far beyond any process. They catch a figure in other units, and keep delays finite.
	const maxOhms, maxFemtofarads = 1e5, 100
	const expected = "ohms,femtofarads per micron, as in 3.6,0.1"
	n, err := numbers(value, between(0, maxOhms, expected), expected, 2)
	if err != nil {
		return WireRC{}, err
	}
	if n[1] > maxFemtofarads {
		return WireRC{}, unexpected(value, expected)
	}
	return WireRC{n[0], n[1]}, nil
}
