// A heater's controller on an Arduino Uno, with an eDIP240-7 on pins 0 and 1. First make its driver:
//   kitcomp build examples/incubator.kmc --emit driver -o examples/thermostat/incubator.h

#define INCUBATOR_IMPLEMENTATION
#define INCUBATOR_WITH_IMAGE
#include "incubator.h"

const int HEATER_PIN = LED_BUILTIN;
const unsigned long READING_PERIOD_MS = 500;

bool isHeating = false;
float temperature = 36.0;
unsigned long lastReading = 0;

void incubator_write(const unsigned char *bytes, unsigned count) {
  Serial.write(bytes, count);
  Serial.flush();
}

unsigned incubator_read(unsigned char *bytes, unsigned count) {
  return Serial.readBytes(bytes, count);
}

void setup() {
  pinMode(HEATER_PIN, OUTPUT);
  Serial.begin(115200);
  Serial.setTimeout(20);
  while (incubator_start() != 0) delay(500);
  if (incubator_is_current() == 0) incubator_burn();
}

void loop() {
  incubator_event event;
  int result;
  while ((result = incubator_poll(&event)) == 1) {
    if (event.kind == INCUBATOR_EVENT_KEY && event.code == INCUBATOR_HEATER_ON) isHeating = true;
    if (event.kind == INCUBATOR_EVENT_KEY && event.code == INCUBATOR_HEATER_OFF) isHeating = false;
    if (event.kind == INCUBATOR_EVENT_BYTE && event.code == 'H') incubator_use_heater(isHeating);
  }
  // Without its display, nobody could switch the heater off.
  if (result < 0) isHeating = false;
  digitalWrite(HEATER_PIN, isHeating ? HIGH : LOW);

  if (millis() - lastReading >= READING_PERIOD_MS) {
    lastReading = millis();
    temperature += ((isHeating ? 80 : 20) - temperature) / 50;  // Read your sensor here.
    char text[8];
    incubator_use_reading(dtostrf(temperature, 1, 1, text), isHeating ? 100 : 0);
  }
  delay(20);
}
