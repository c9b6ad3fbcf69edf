find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(TIFF REQUIRED)
find_library(EXIF_LIBRARY exif REQUIRED)
find_path(EXIF_INCLUDE_DIR libexif/exif-data.h REQUIRED)

elastica_library(imaging)
target_include_directories(elastica_imaging SYSTEM PRIVATE ${EXIF_INCLUDE_DIR})
target_link_libraries(elastica_imaging PRIVATE PNG::PNG JPEG::JPEG TIFF::TIFF ${EXIF_LIBRARY})
