package lefdef_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"dualplace/lefdef"
)

// Put the first component, a memory, at (5, 5) microns.
func Example() {
	ctx := context.Background()
	library, err := lefdef.ReadLEF(ctx, "testdata/tech.lef", "testdata/cells.lef")
	if err != nil {
		log.Fatal(err)
	}
	design, err := lefdef.ReadDEF(ctx, "testdata/design.def")
	if err != nil {
		log.Fatal(err)
	}
	memory := design.Components[0]
	master := library.Masters[design.MasterNames[memory.Master]]
	fmt.Println(master.Class, master.Size.Units(design.UnitsPerMicron))

	var placed strings.Builder
	move := lefdef.Move{Component: 0, At: lefdef.Vector{X: 5, Y: 5}.Units(design.UnitsPerMicron), Orient: lefdef.FS}
	if err := design.Write(&placed, []lefdef.Move{move}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(placed.String(), "\n")[memory.Line-1])
	// Output:
	// BLOCK {40000 20500}
	//   - core/mem\[0\] ram + SOURCE USER + HALO SOFT 1 2 3 4 + REGION left + FIXED ( 5000 5000 ) FS ;
}
