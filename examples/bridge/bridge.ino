// Puts vfd's bridge wire on the parallel pins of a display module. For the Arduino Uno and Nano (ATmega328P, 16 MHz).
// docs/wires.md has the wiring. Choose the module here:
#ifndef MODULE
#define MODULE CU40026
#endif

#define CU16029 1
#define M0216 2
#define CU40026 3
#define FU209 4
#define GU128X64 5
#define CU20025 CU16029
#define CU20045 CU16029
#define CU40025 CU16029

#if MODULE < CU16029 || MODULE > GU128X64
#error "MODULE must be CU16029, M0216, CU40026, FU209, GU128X64, CU20025, CU20045 or CU40025"
#endif

const long BAUD = 115200;

// Pins 2 to 9 are D0 to D7. The control lines are all on port C.
const uint8_t SELECT = _BV(0);  // A0: RS, A0 or C/D
const uint8_t WRITE = _BV(1);   // A1: E or /WR
const uint8_t READ = _BV(2);    // A2: R/W or /RD
const uint8_t CHIP = _BV(3);    // A3: /CS
const uint8_t RESET = _BV(4);   // A4: RESET or /RESET

const bool IS_16X2 = MODULE == CU16029 || MODULE == M0216;
const bool HAS_STATUS = MODULE == CU40026 || MODULE == FU209;
const uint8_t IDLE = IS_16X2 ? 0 : WRITE | READ | CHIP | (MODULE == GU128X64 ? RESET : 0);

// A cycle is a header, 1000 0KKH, and then 0VVV VVVV. H is bit 7 of the value.
const uint8_t HEADER_DATA = 0x80;
const uint8_t HEADER_COMMAND = 0x82;
const uint8_t HEADER_RESET = 0x84;
const uint8_t RESET_KEY = 0x55;
const uint8_t FILLER = 0xff;

const uint8_t STATUS_BUSY = 0x02;
// Longer than any busy time, so that a module which is not there cannot hang the bridge.
const unsigned long STATUS_TIMEOUT_US = 20000;

// The host sends filler for as long as the module is busy, so bytes cannot pile up. This queue is the margin on top.
const unsigned QUEUE_SIZE = 1024;
uint8_t queue[QUEUE_SIZE];
unsigned queueStart, queueLength;

void receive() {
  while (Serial.available() && queueLength < QUEUE_SIZE) {
    uint8_t value = Serial.read();
    if (value != FILLER) queue[(queueStart + queueLength++) % QUEUE_SIZE] = value;
  }
}

void pause(unsigned long us) {
  unsigned long start = micros();
  // micros() counts in fours.
  while (micros() - start < us + 4) receive();
}

void driveBus(uint8_t value) {
  PORTD = (PORTD & 0x03) | value << 2;
  PORTB = (PORTB & 0xfc) | value >> 6;
  DDRD |= 0xfc;
  DDRB |= 0x03;
}

void strobe(bool isCommand, uint8_t value) {
  driveBus(value);
  uint8_t selected = (IDLE & ~CHIP) | (isCommand != IS_16X2 ? SELECT : 0);
  PORTC = selected;
  delayMicroseconds(2);
  PORTC = selected ^ WRITE;
  delayMicroseconds(2);
  PORTC = selected;
  delayMicroseconds(2);
  PORTC = IDLE;
}

uint8_t readStatus() {
  DDRD &= 0x03;
  DDRB &= 0xfc;
  PORTD &= 0x03;
  PORTB &= 0xfc;
  PORTC = (IDLE & ~CHIP) | SELECT;
  PORTC &= ~READ;
  delayMicroseconds(2);
  uint8_t status = PIND >> 2;
  PORTC |= READ;
  PORTC = IDLE;
  return status;
}

// Clear is the one slow instruction of the 16x2 modules. Finding it means following the bus width.
bool fourBit, hasHighHalf;
uint8_t highHalf;

unsigned busyAfter16x2(bool isCommand, uint8_t value) {
  if (fourBit) {
    hasHighHalf = !hasHighHalf;
    if (hasHighHalf) {
      highHalf = value & 0xf0;
      return 0;
    }
    value = highHalf | value >> 4;
  }
  if (isCommand && (value & 0xe0) == 0x20) fourBit = !(value & 0x10);
  return isCommand && value == 0x01 ? 2300 : 40;
}

// The same for the graphic module, where an argument can look like Clear.
bool awaitsArgument;

unsigned busyAfterGraphic(bool isCommand, uint8_t value) {
  bool isFirstByte = isCommand && !awaitsArgument;
  uint8_t group = value & 0xf0;
  awaitsArgument = isFirstByte && (group == 0x20 || group == 0x70 || (value >= 0x60 && value <= 0x65 && value != 0x63));
  return isFirstByte && (value & 0xf2) == 0x52 ? 1000 : 0;
}

void writeCycle(bool isCommand, uint8_t value) {
  unsigned long start = micros();
  while (HAS_STATUS && (readStatus() & STATUS_BUSY) && micros() - start < STATUS_TIMEOUT_US) receive();
  strobe(isCommand, value);
  if (IS_16X2) pause(busyAfter16x2(isCommand, value));
  if (MODULE == GU128X64) pause(busyAfterGraphic(isCommand, value));
  if (MODULE == CU40026 && isCommand && value == 0x50) pause(100000);
}

void pulseReset(unsigned long pulseUs, unsigned long recoveryUs) {
  PORTC = IDLE ^ RESET;
  pause(pulseUs);
  PORTC = IDLE;
  pause(recoveryUs);
}

void resetModule() {
  if (MODULE == CU40026) pulseReset(50000, 100000);
  if (MODULE == GU128X64) pulseReset(2000, 2000);
  awaitsArgument = false;
  if (MODULE == FU209) {
    writeCycle(true, 0x40);
    pause(50000);
  }
  if (!IS_16X2) return;
  // Their reset pin needs a solder jumper, so reach the same state with commands.
  for (uint8_t count = 0; count < 4; count++) writeCycle(true, 0x38);
  if (MODULE == CU16029) writeCycle(false, 0x00);
  writeCycle(true, 0x08);
  writeCycle(true, 0x01);
  writeCycle(true, 0x06);
}

void setup() {
  PORTC = IDLE;
  DDRC = SELECT | WRITE | READ | CHIP | RESET;
  Serial.begin(BAUD);
  // The modules' own power-on reset takes up to 260 ms.
  pause(300000);
}

void loop() {
  static uint8_t header;
  receive();
  if (queueLength == 0) return;
  uint8_t value = queue[queueStart];
  queueStart = (queueStart + 1) % QUEUE_SIZE;
  queueLength--;
  // Only a header has bit 7 set, so after a lost byte the next header starts afresh.
  if (value & 0x80) {
    header = value;
    return;
  }
  if (header == HEADER_RESET && value == RESET_KEY) resetModule();
  else if (header >= HEADER_DATA && header < HEADER_RESET) writeCycle(header >= HEADER_COMMAND, header << 7 | value);
  header = 0;
}
