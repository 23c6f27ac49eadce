//go:build !linux

package main

func useHugePages(int) {}

// supervise has nothing to do where no limit refuses a mapping.
func supervise() (awaitInterrupt func(interrupt func())) { return awaitSignal }
