// Package electro is the global placer. It treats clusters and macros as electric charges: nets pull them together,
// and their field pushes them apart.
//
// It follows ePlace (Lu et al., 2015), and departs from it in three ways. The weight of the density penalty and the
// smoothing of the wirelength follow a fixed schedule, so that the results of different starts are comparable. The
// step comes from a bound on the curvature of the cost, with no line search. The mirroring of a macro is a
// continuous variable that is forced to a decision as the run goes on. Forecast alone keeps to the usual schedule,
// since its job is to predict a flow's placer.
//
// A body is a cluster, a filler or a macro. Fillers are charges without nets that take up the spare area. A port is
// an IO pin that has no position yet. An anchor is a macro's pin or a fixed pin. A patch is the square over which the
// charge of a cluster or a filler is spread. A pose is a macro's centre and orientation.
//
//   - system.go prepares a netlist, and start.go and transfer.go make the first layout;
//   - solver.go runs the fixed schedule, and forecast.go that of OpenROAD;
//   - field.go computes the density and its field, with the Poisson solver of poisson.go;
//   - motion.go moves clusters and fillers, macros.go moves and mirrors macros, and ports.go places IO pins.
package electro
