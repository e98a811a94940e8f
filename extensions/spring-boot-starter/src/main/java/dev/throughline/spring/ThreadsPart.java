package dev.throughline.spring;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.foreign.StarterNames;
import dev.throughline.spring.internal.threads.ExecutorBeans;
import dev.throughline.spring.internal.threads.SpringExecutors;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Spring's executors and schedulers, and so {@code @Async}, {@code @Scheduled} and MVC's async
 * results.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnSwitch(Switch.THREADS)
@ImportRuntimeHints(ExecutorBeans.class)
final class ThreadsPart {
  ThreadsPart() {}

  // Not a TaskDecorator bean: with two of those, Boot 3 uses neither ours nor the user's.
  @Bean
  static ExecutorBeans throughlineExecutors() {
    return new ExecutorBeans();
  }

  /** Comes after the application's configurers, which may set a scheduler that is no bean. */
  @Bean
  SchedulingConfigurer throughlineConfiguredScheduler() {
    return registrar -> {
      TaskScheduler scheduler = registrar.getScheduler();
      if (scheduler != null) {
        SpringExecutors.follow(scheduler);
      }
    };
  }

  /** The executor that a {@code WebMvcConfigurer} sets, or MVC's default one. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(value = RequestMappingHandlerAdapter.class, name = "jakarta.servlet.Servlet")
  static final class Mvc {
    Mvc() {}

    @Bean
    static BeanPostProcessor throughlineMvcExecutor() {
      return Beans.each(RequestMappingHandlerAdapter.class, Mvc::follow);
    }

    private static void follow(RequestMappingHandlerAdapter adapter) {
      try {
        AsyncTaskExecutor own =
            StarterNames.MVC.works()
                ? StarterNames.MVC_EXECUTOR.get(Beans.behindProxy(adapter), AsyncTaskExecutor.class)
                : null;
        if (own != null) {
          adapter.setTaskExecutor(SpringExecutors.carrying(own));
        }
      } catch (Name.Missing warned) {
        // The executor stays as it is.
      }
    }
  }
}
