package dev.throughline.spring;

import dev.throughline.HopListener;
import dev.throughline.IdGenerator;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.weaving.LoadTimeWeaverAware;
import org.springframework.instrument.classloading.LoadTimeWeaver;

/**
 * Adds the application's generator and listeners to its settings. Nothing depends on this bean, so
 * they may use any other. It weaves nothing: Spring makes beans of this type before ordinary ones.
 */
final class SettingBeans implements LoadTimeWeaverAware {
  SettingBeans(
      InstalledSettings settings,
      ObjectProvider<IdGenerator> generator,
      ObjectProvider<HopListener> listeners) {
    settings.readAgain();
    settings.change(config -> generator.ifUnique(config::generator));
    settings.change(config -> listeners.orderedStream().forEach(config::addHopListener));
  }

  @Override
  public void setLoadTimeWeaver(LoadTimeWeaver unused) {}
}
