.PHONY: effect-pictures

effect-pictures: all
	@scripts/install-packages test
	/usr/bin/python3 -B scripts/effect_pictures.py $(BUILD)/vitrine docs/effects
