//go:build js && wasm

package main

import (
	"errors"
	"math"
	"unsafe"

	"kvplay/engine"
)

// The host writes a request's body to the input buffer, calls call, and reads the response where the header points.
// Go's collector never moves heap objects or globals, so the addresses hold until the next call.
// web/src/runtime/channel.ts is the other end.
var header struct {
	deadline   float64 // when the request's engine next needs the time, or +Inf
	input      uint32
	inputSize  uint32
	output     uint32
	outputSize uint32
	flags      uint32
}

const (
	flagFailed      = 1 << iota // the response is an error's text
	flagHasMessages             // the request's engine has messages waiting
	flagOversized               // the host should call release once it has read the response
)

// keptSize is the largest buffer that is kept from one call to the next.
const keptSize = 64 << 10

var (
	smallInput [keptSize]byte
	input      = smallInput[:]
	current    request // reused, since it would escape to the heap
	output     response
)

var (
	errUnknownOp    = errors.New("the module does not know this operation: it is from another release than the script")
	errEngineClosed = errors.New("the engine is closed")
	errClientClosed = errors.New("the client is closed")
)

// The linter does not know that JavaScript calls the exports, and would find all that they use unused.
var _, _, _, _ = headerAddress, reserve, release, call

//go:wasmexport header
func headerAddress() unsafe.Pointer {
	useInput(input)
	return unsafe.Pointer(&header)
}

// reserve replaces the input buffer with one of size bytes, until release.
//
//go:wasmexport reserve
func reserve(size int32) {
	useInput(make([]byte, size))
}

// release lets go of the buffers of a large request or response.
//
//go:wasmexport release
func release() {
	size := len(input) + cap(output.buffer)
	useInput(smallInput[:])
	current, output = request{}, response{}
	collectIfHuge(size)
	header.flags &^= flagOversized
}

// call runs an operation. An id of 0 stands for no engine or client, and a negative now leaves the clock alone.
// Client ids and times are floats because a 64-bit integer would cost the host a BigInt on each call.
//
//go:wasmexport call
func call(op, engineID int32, clientID, now float64, size int32) {
	letCollectorWork()
	header.flags = 0
	header.deadline = math.Inf(1)
	output.reset()
	current = request{engineID: engineID, clientID: int64(clientID), now: int64(now), body: input[:size]}
	if err := perform(op, &current); err != nil {
		header.flags |= flagFailed
		output.setText(err.Error())
	}
	bytes := output.contents()
	header.output, header.outputSize = address(bytes), uint32(len(bytes))
	if len(input) > keptSize || len(bytes) > keptSize || cap(output.buffer) > keptSize {
		header.flags |= flagOversized
	}
}

func perform(op int32, r *request) (err error) {
	// A panic that left an export would end the program, and every engine in it.
	defer func() {
		if cause := recover(); cause != nil {
			err = internalError(cause)
		}
	}()
	if op < 0 || int(op) >= len(operations) {
		return errUnknownOp
	}
	operation := &operations[op]
	if operation.needs >= needsEngine {
		if uint32(r.engineID) >= uint32(len(engines)) || engines[r.engineID] == nil {
			return errEngineClosed
		}
		r.engine = engines[r.engineID]
		if r.now >= 0 {
			r.engine.SetTime(r.now)
		}
	}
	if operation.needs == needsClient {
		if r.client = r.engine.Client(r.clientID); r.client == nil {
			return errClientClosed
		}
	}
	err = operation.run(r, &output)
	if r.engine != nil {
		describe(r.engine.Engine)
	}
	return err
}

// describe puts in the header what the host would otherwise have to ask after each command.
func describe(e *engine.Engine) {
	if e.HasMessages() {
		header.flags |= flagHasMessages
	}
	if deadline, ok := e.Deadline(); ok {
		header.deadline = float64(deadline)
	}
}

func internalError(cause any) error {
	switch cause := cause.(type) {
	case error:
		return errors.New("internal error: " + cause.Error())
	case string:
		return errors.New("internal error: " + cause)
	}
	return errors.New("internal error")
}

func useInput(buffer []byte) {
	input = buffer
	header.input, header.inputSize = address(buffer), uint32(len(buffer))
}

func address(bytes []byte) uint32 {
	return uint32(uintptr(unsafe.Pointer(unsafe.SliceData(bytes))))
}
