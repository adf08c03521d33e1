#!/usr/bin/env bash
# Builds examples/thermostat below the current folder for an Uno, as the Arduino IDE does, and `board` to run it on.
set -euo pipefail
arduino=/usr/share/arduino/hardware/arduino/avr
core=$arduino/cores/arduino
uno=(-mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10807 -DARDUINO_AVR_UNO -DARDUINO_ARCH_AVR -Os
  -ffunction-sections -fdata-sections -I "$core" -I "$arduino/variants/standard")
cpp=(-std=gnu++11 -fno-exceptions -fno-threadsafe-statics)

avr-gcc "${uno[@]}" -w -c "$core"/{hooks,wiring,wiring_digital}.c
avr-g++ "${uno[@]}" "${cpp[@]}" -w -c "$core"/{main,abi,HardwareSerial,HardwareSerial0,Print,Stream}.cpp
avr-g++ "${uno[@]}" "${cpp[@]}" -Wall -Wextra -Werror -include Arduino.h -x c++ -c examples/thermostat/thermostat.ino
avr-gcc "${uno[@]}" -Wl,--gc-sections ./*.o -lm -o sketch.elf
gcc -Wall -Wextra -Werror -isystem /usr/include/simavr "$(dirname "$0")/board.c" -lsimavr -o board
