/* Makes the profiles of monitors, stores and loads them, and converts pixels to other spaces. */
#include "driver.h"
#include "lcms2.h"

enum { PIXELS = 4096 };

static cmsHPROFILE make_monitor(uint64_t *state) {
  cmsCIExyY white;
  cmsWhitePointFromTemp(&white, 5000 + random_below(state, 2500));
  cmsCIExyYTRIPLE primaries = {{0.64, 0.33, 1}, {0.21, 0.71, 1}, {0.15, 0.06, 1}};
  cmsToneCurve *curve = cmsBuildGamma(NULL, 1.8 + random_below(state, 60) / 100.0);
  cmsHPROFILE made =
      cmsCreateRGBProfile(&white, &primaries, (cmsToneCurve *[]){curve, curve, curve});
  char bytes[4096];
  cmsUInt32Number size = sizeof bytes;
  require(made && cmsSaveProfileToMem(made, bytes, &size), "store the profile");
  cmsFreeToneCurve(curve);
  cmsCloseProfile(made);
  return cmsOpenProfileFromMem(bytes, size);
}

static uint64_t convert(uint64_t *state, cmsHPROFILE from, cmsHPROFILE to, cmsUInt32Number format,
                        cmsUInt32Number flags) {
  static uint8_t in[3 * PIXELS], out[6 * PIXELS];
  for (int i = 0; i < 3 * PIXELS; i++)
    in[i] = random_below(state, 256);
  cmsHTRANSFORM transform =
      cmsCreateTransform(from, TYPE_RGB_8, to, format, random_below(state, 4), flags);
  require(transform != NULL, "link the profiles");
  cmsDoTransform(transform, in, out, PIXELS);
  cmsDeleteTransform(transform);
  cmsCloseProfile(to);
  return mix_bytes(0, out, sizeof out);
}

int main(int argc, char **argv) {
  require(argc == 3, "usage: lcms SEED MONITORS");
  uint64_t state = atoi(argv[1]), sum = 0;
  for (int monitors = atoi(argv[2]); monitors > 0; monitors--) {
    cmsHPROFILE from = make_monitor(&state);
    sum = mix(sum, convert(&state, from, cmsCreate_sRGBProfile(), TYPE_BGRA_8, 0));
    sum = mix(sum, convert(&state, from, cmsCreateXYZProfile(), TYPE_XYZ_16, cmsFLAGS_NOOPTIMIZE));
    sum = mix(sum, convert(&state, from, cmsCreateLab4Profile(NULL), TYPE_Lab_16,
                           cmsFLAGS_LOWRESPRECALC));
    cmsCloseProfile(from);
  }
  print_checksum("pixels", sum);
  return 0;
}
