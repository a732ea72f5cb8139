# SPDX-License-Identifier: GPL-2.0-only

st7920-y := \
	st7920-3wire.o \
	st7920-bus.o \
	st7920-debugfs.o \
	st7920-display.o \
	st7920-drv.o \
	st7920-font.o \
	st7920-hex.o \
	st7920-icon.o \
	st7920-kms.o \
	st7920-module.o \
	st7920-panel.o \
	st7920-parallel.o \
	st7920-picture.o \
	st7920-plan.o \
	st7920-power.o \
	st7920-properties.o \
	st7920-scene.o \
	st7920-schedule.o \
	st7920-serial.o \
	st7920-sources.o \
	st7920-stream.o \
	st7920-sysfs-settings.o \
	st7920-sysfs-text.o \
	st7920-text.o \
	st7920-unicode.o
st7920-$(CONFIG_DRM_FBDEV_EMULATION) += st7920-fbdev.o st7920-fbdev-mono.o
st7920-$(CONFIG_SPI_MASTER) += st7920-spi.o

obj-$(CONFIG_DRM_ST7920) += st7920.o

include $(dir $(lastword $(MAKEFILE_LIST)))compat/Makefile
