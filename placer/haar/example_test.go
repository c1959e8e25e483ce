package haar_test

import (
	"fmt"
	"log"

	"dualplace/placer/haar"
)

func Example() {
	prices, err := haar.New(16, 8)
	if err != nil {
		log.Fatal(err)
	}
	prices.Increase(2, 2, 6, 4, 10) // eight cells now cost 10 each
	fmt.Println(prices.Cost(0, 0, 16, 8))
	fmt.Println(prices.Cost(5.5, 3, 9, 7)) // half of one of them
	prices.Scale(0.5)
	fmt.Println(prices.Cost(0, 0, 16, 8))
	// Output:
	// 80
	// 5
	// 40
}
