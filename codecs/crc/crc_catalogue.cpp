#include "fecsim/codecs/crc/crc_catalogue.hpp"

namespace fecsim {

// The values are those of the CRC RevEng catalogue, as the Python package crccheck lists it. Those
// that only 5G uses are from 3GPP TS 38.212, 5.1.
std::span<const KnownCrc> known_crcs() {
  static constexpr KnownCrc catalogue[] = {
      {"crc3-gsm", 3, 0x3},
      {"crc4-itu crc4-g704", 4, 0x3},
      {"crc5-usb", 5, 0x5},
      {"crc5-epc", 5, 0x9},
      {"crc5-itu crc5-g704 crc5-bluetooth", 5, 0x15},
      {"crc6-itu crc6-g704", 6, 0x3},
      {"crc6-nr crc6-5g", 6, 0x21},
      {"crc7-mmc crc7-sd crc7", 7, 0x9},
      {"crc8-ccitt crc8-smbus crc8-atm", 8, 0x7},
      {"crc8-maxim crc8-dallas", 8, 0x31},
      {"crc8-sae-j1850", 8, 0x1D},
      {"crc8-autosar", 8, 0x2F},
      {"crc8-lte crc8-wcdma", 8, 0x9B},
      {"crc8-dvb-s2", 8, 0xD5},
      {"crc8-bluetooth", 8, 0xA7},
      {"crc10-atm", 10, 0x233},
      {"crc11-flexray", 11, 0x385},
      {"crc11-nr crc11-5g", 11, 0x621},
      {"crc12-umts crc12-dect", 12, 0x80F},
      {"crc15-can", 15, 0x4599},
      {"crc16-ccitt crc16-xmodem crc16-kermit crc16-x25 crc16-ibm-sdlc crc16-ibm-3740 "
       "crc16-ccitt-false crc16-lte crc16-nr",
       16, 0x1021},
      {"crc16-ibm crc16-arc crc16-usb crc16-modbus crc16-umts", 16, 0x8005},
      {"crc16-dnp", 16, 0x3D65},
      {"crc16-t10-dif", 16, 0x8BB7},
      {"crc16-dect", 16, 0x589},
      {"crc17-can-fd crc17-can", 17, 0x1685B},
      {"crc21-can-fd crc21-can", 21, 0x102899},
      {"crc24a crc24q crc24-lte-a crc24-openpgp", 24, 0x864CFB},
      {"crc24b crc24-lte-b", 24, 0x800063},
      {"crc24c crc24-nr-c", 24, 0xB2B117},
      {"crc24-ble", 24, 0x65B},
      {"crc24-flexray", 24, 0x5D6DCB},
      {"crc32 crc32-iso-hdlc crc32-ieee crc32-ethernet crc32-bzip2 crc32-mpeg2 crc32-cksum", 32,
       0x4C11DB7},
      {"crc32c crc32-iscsi crc32-castagnoli", 32, 0x1EDC6F41},
      {"crc32k crc32-koopman", 32, 0x741B8CD7},
      {"crc32q crc32-aixm", 32, 0x814141AB},
      {"crc32-autosar", 32, 0xF4ACFB13},
      {"crc40-gsm", 40, 0x4820009},
      {"crc64-ecma crc64-ecma-182 crc64-xz", 64, 0x42F0E1EBA9EA3693},
      {"crc64-iso crc64-go-iso", 64, 0x1B},
      {"crc64-nvme", 64, 0xAD93D23594C93659},
      {"crc64-jones crc64-redis", 64, 0xAD93D23594C935A9},
  };
  return catalogue;
}

}  // namespace fecsim
